"""What the profile study shows."""
