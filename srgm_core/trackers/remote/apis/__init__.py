"""One module for each tracker that can be fetched: its addresses, hosts, tokens and collector."""
