"""A finding with its charts and tables, as a page shows it and a report holds it."""
