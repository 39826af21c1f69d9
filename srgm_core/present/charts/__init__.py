"""Altair charts. Users' text enters them only as data."""
