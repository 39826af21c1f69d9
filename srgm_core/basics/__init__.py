"""What every layer uses, and what depends on nothing: errors, checks, formatting and the table of options."""
