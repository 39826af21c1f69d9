"""From issues to defects: which issues count, towards which release, and whether the data can carry a verdict."""
