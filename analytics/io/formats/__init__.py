"""From the bytes of a file to a table, before any column has a meaning."""
