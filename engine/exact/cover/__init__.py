"""Where few patterns could belong to a better packing: list them all, and look for an exact cover."""
