"""From tables whose columns have a meaning to measurements, layouts, logs and reference nodes."""
