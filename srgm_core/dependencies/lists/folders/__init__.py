"""A folder, or several files, become one list."""
