"""The DuckDB store: the only SQL that writes."""
