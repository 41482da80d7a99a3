"""Load and faults, against a real server on 127.0.0.1. Each module returns rows for one table."""
