"""The paper's farm: 4 × 4 turbines, 800 m apart."""

import numpy as np

METRES = 800.0 * np.array(list(np.ndindex(4, 4)))
#: Centred, and scaled to a root mean square distance of 1.
SCALED_POINTS = (METRES - 1200) / 1265
