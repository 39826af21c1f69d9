"""Each command's flags. Nothing heavy is imported here, so that help comes at once."""
