"""Fetch issues and releases from trackers over HTTP."""
