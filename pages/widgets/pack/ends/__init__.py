"""Mitred ends on the home page: the questions, with their pictures, and the fields."""
