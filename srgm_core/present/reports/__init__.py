"""One document, rendered as PDF, PowerPoint, HTML or Excel."""
