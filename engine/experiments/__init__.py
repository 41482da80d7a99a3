"""Factorial designs and their analysis."""
