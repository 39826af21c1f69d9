"""Dates and times, in the forms that trackers and spreadsheets write."""
