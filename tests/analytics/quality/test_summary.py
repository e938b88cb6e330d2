import numpy as np
import pandas as pd
import pytest

from analytics.quality.summary import summarise
from tests.tables import record


def test_coverage_with_nine_rows_in_ten_missing():
    random = np.random.default_rng(0)
    full = record(cup=("speed", 8 + random.normal(0, 1, 8640)))
    kept = np.unique(np.r_[0, 8639, random.choice(8640, 862, replace=False)])
    summary = summarise(type(full)(full.values.iloc[kept], full.channels))
    assert summary.step == pd.Timedelta("10min")
    assert summary.channels[0].coverage == len(kept) / 8640
    assert summary.channels[0].monthly_coverage == pytest.approx(
        [(kept < 4464).sum() / 4464, (kept >= 4464).sum() / 4176], abs=0.001
    )
