"""What is said while data is fetched or stored, and afterwards."""
