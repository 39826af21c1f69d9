"""The sentences that users read, made from the core's typed findings."""
