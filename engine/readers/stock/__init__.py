"""The reader's second schema, for stock files: a row for each size to buy, and for each offcut."""
