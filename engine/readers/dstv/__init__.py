"""A steel shop's NC files, in the DSTV format, as one list. Each file is a row of a table for the list reader."""
