"""Tell what a table holds and which column is which, from its headers and its values."""
