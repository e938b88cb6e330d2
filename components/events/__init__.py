"""What the event search shows."""
