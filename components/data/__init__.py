"""What the data page shows."""
