"""The simulated demo farm, read from its files as a user's would be."""

from analytics.health import assess_health
from analytics.io import read_layout, read_measurements
from analytics.samples.demos import FARM


def test_the_demo_farm_has_one_fault_of_each_cause_and_its_credit_names_them(tmp_path):
    measurements_path, layout_path = FARM.files(tmp_path)
    measurements = read_measurements(measurements_path)
    findings = assess_health(measurements, layout=read_layout(layout_path)).to_dict()["findings"]
    assert measurements.assumptions == ()
    assert sorted((finding["sensor"], finding["cause"]) for finding in findings) == [
        ("T09", "vane"),
        ("T18", "north"),
        ("T26", "anemometer"),
        ("T31", "turbine"),
        ("T35", "weather"),
        ("T40", "logger"),
    ]
    assert all(finding["sensor"] in FARM.credit for finding in findings)
