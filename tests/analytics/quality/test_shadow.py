import numpy as np

from analytics.quality import Rule
from tests.analytics.quality.records import flagged
from tests.tables import record


def test_shadow_is_found_in_its_sector_despite_a_standing_gain():
    random = np.random.default_rng(0)
    direction = random.uniform(0, 360, 8000)
    speed = random.uniform(4, 12, 8000)
    shaded = (direction >= 347.5) | (direction < 12.5)
    measurements = record(
        north=("speed", 0.9 * speed, 80),
        south=("speed", speed * np.where(shaded, 0.85, 1), 80),
        vane=("direction", direction, 78),
    )
    assert flagged(measurements, "south", Rule.SHADOW) == np.flatnonzero(shaded).tolist()
    assert not flagged(measurements, "north", Rule.SHADOW)
