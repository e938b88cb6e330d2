from dataclasses import replace

import pytest

from analytics import InputError, Layout, Position
from analytics.reference import choose_node
from analytics.samples import simulate_farm

FARM = simulate_farm(3, 12_000)
(NODE,) = FARM.reference


def test_roughness_comes_from_two_heights():
    assert NODE.roughness_m == pytest.approx(0.7)


def test_the_nearest_node_is_chosen():
    nodes = [
        replace(NODE, name=name, latitude=latitude, longitude=5.0) for name, latitude in (("far", 48.0), ("near", 48.5))
    ]
    node, why = choose_node(nodes, FARM.measurements, Layout((Position(name="T01", latitude=48.41, longitude=5.0),)))
    assert (node.name, why) == ("near", "the nearest of 2 nodes, 10 km away")


def test_without_coordinates_the_best_correlated_is_chosen():
    elsewhere = replace(simulate_farm(3, 12_000, seed=5).reference[0], name="elsewhere")
    assert choose_node([elsewhere, NODE], FARM.measurements, None)[0] is NODE


def test_a_reference_from_another_time_is_refused():
    with pytest.raises(InputError, match="does not overlap"):
        choose_node([NODE], FARM.measurements.shifted(1e6), None)
