"""Rules on what may share a bin: one module for each, and the one table and test through which searches know them."""
