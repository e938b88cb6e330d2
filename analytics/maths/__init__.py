"""Numerical routines on plain arrays, which know nothing of files, sensors or studies."""
