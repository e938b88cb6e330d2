"""What the rooftop study shows."""
