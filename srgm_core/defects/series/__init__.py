"""Issues become the defects of one release, and those become weekly counts."""
