"""`auto`: the method that finds the best packing and proves it."""
