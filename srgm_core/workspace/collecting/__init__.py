"""Collect a project from its tracker into the store."""
