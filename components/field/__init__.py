"""What the wind field study shows."""
