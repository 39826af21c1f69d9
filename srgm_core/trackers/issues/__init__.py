"""A reader's text becomes the table of issues, whether it came from a file or from an API."""
