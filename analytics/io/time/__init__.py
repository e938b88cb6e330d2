"""From the timestamps as written to one time axis in UTC."""
