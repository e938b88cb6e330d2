from dataclasses import replace

import numpy as np
import pytest

from analytics import InputError
from analytics.profiles import CompactProfiles


def test_compact_profiles_load_again(result):
    content = result.compact().to_bytes()
    loaded = result.rebuilding(CompactProfiles.from_bytes(content))
    assert loaded.rebuilt == pytest.approx(result.rebuilding().rebuilt, abs=0.003)
    assert np.median(loaded.correlations()) > 0.99
    for damaged in (content[:-40], content[:200] + bytes(50) + content[250:], b"time,speed"):
        with pytest.raises(InputError, match="damaged"):
            CompactProfiles.from_bytes(damaged)
    elsewhere = replace(result.compact(), time=result.labels.index.shift(400, "D"))
    with pytest.raises(InputError, match="share no times"):
        result.rebuilding(elsewhere)
