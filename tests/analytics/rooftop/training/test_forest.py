import numpy as np
import pytest
from sklearn.ensemble import RandomForestClassifier

from analytics.maths import circular
from analytics.rooftop.training import forest
from analytics.work import no_progress


def test_the_forest_agrees_with_scikit_learns_where_classes_are_even(monkeypatch):
    monkeypatch.setattr(forest, "TREES", 100)
    random = np.random.default_rng(0)
    features = random.uniform(0, [20, 360, 12], (2000, 3))
    sectors = circular.sector_of(features[:, 1] + random.normal(40, 12, 2000), 16)
    known = features[:1500]
    wanted = features[1500:]
    ours = forest.sector_probabilities(known, sectors[:1500], wanted, 0, no_progress)
    theirs = RandomForestClassifier(100, min_samples_leaf=4, random_state=0).fit(known, sectors[:1500])
    assert np.abs(ours - theirs.predict_proba(wanted)).sum(axis=1).mean() < 0.2  # Of at most 2.
    from_few_rows = forest.sector_probabilities(known[:40], np.arange(40) % 16, wanted, 0, no_progress)
    assert from_few_rows.sum() == pytest.approx(500)
