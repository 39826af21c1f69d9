"""Sources by name: files, stored components and examples; and collecting into the store."""
