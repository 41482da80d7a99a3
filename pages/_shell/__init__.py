"""What surrounds the pages: the launcher, the gate and the navigation."""
