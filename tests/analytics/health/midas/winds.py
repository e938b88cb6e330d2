"""Simulated wind components of five sensors that share one wind, each with noise of its own."""

import numpy as np

RANDOM = np.random.default_rng(0)
SHARED = RANDOM.normal(0, [[5], [3]], (2, 3000)) + 2
U, V = SHARED[:, None] + RANDOM.normal(0, 0.7, (2, 5, 3000))
