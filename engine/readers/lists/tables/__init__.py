"""One table, however it was found and whatever it means: its place, its columns, and how flags name them."""
