import numpy as np
import pandas as pd

from analytics.health.midas import running
from tests.analytics.health.midas.winds import U


def test_running_statistics_agree_with_pandas_and_keep_gaps():
    values = pd.Series(U[0]).mask(lambda series: series.index.isin(range(1000, 1040)))
    reference = pd.Series(U[1])
    found = running.running_skill(values.to_numpy()[None], U[1], 101)
    centres, _ = running.window_centres(3000, 101)
    window = {"window": 101, "center": True, "min_periods": 51}
    in_gap = (centres > 1003) & (centres < 1037)
    expected = {
        "correlation": values.rolling(**window).corr(reference),
        "rmse": ((values - reference) ** 2).rolling(**window).mean() ** 0.5,
        "bias": (values - reference).rolling(**window).mean(),
    }
    for name, series in expected.items():
        np.testing.assert_allclose(getattr(found, name)[0, ~in_gap], series[centres[~in_gap]], atol=1e-5)
        assert np.isnan(getattr(found, name)[0, in_gap]).all()
