"""Files in, checked data out: benchmark formats and item lists."""
