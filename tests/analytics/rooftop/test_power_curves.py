import pytest

from analytics import InputError
from analytics.rooftop import read_power_curve


@pytest.mark.parametrize(
    "content",
    [
        b"speed (m/s),power (W)\n2,0\n7.5,250\n20,1500\n",
        "\ufeffWind;Leistung [kW]\r\n2;0\r\n7,5;0,250\r\n20;1,5\r\n;\r\n".encode(),
        "power_kW\tspeed\n1.5\t20\n0\t2\n.25\t7.5".encode("utf-16"),
    ],
)
def test_power_curves_as_people_save_them(content):
    assert read_power_curve(content) == ((2, 0), (7.5, 250), (20, 1500))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"speed,power\n2,0\n7,2\n9,3", "W or kW"),
        (b"speed (mph),W\n2,0\n7,2\n9,3", "in m/s"),
        (b'speed,W\n2,0\n7,"1,500"\n9,3', "plain numbers"),
        (b"speed,W\n2,0\n2,2\n9,3", "that rise"),
        (b"speed,W\n2,0\n3,nan\n9,3", "zero or more"),
        (b"\x00\x01", "two columns"),
    ],
)
def test_a_doubtful_power_curve_is_refused(content, words):
    with pytest.raises(InputError, match=words):
        read_power_curve(content)
