"""The dashboard: one short script for each page, with the charts and widgets that they share."""
