"""The catalogue of benchmark sets, and what is measured on them."""
