"""Almeida and Steiner's paper: its published figures, ours beside them, and its claims checked against ours."""
