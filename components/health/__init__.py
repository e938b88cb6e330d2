"""What the health study shows."""
