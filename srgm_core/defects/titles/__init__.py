"""The title of an issue that nobody marked gives its chance of being a bug."""
