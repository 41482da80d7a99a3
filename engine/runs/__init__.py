"""The SQLite store and background jobs."""
