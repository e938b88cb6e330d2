"""Tables of turbine positions."""

import pytest

from analytics import InputError
from analytics.io import read_layout


def test_a_layout_takes_the_pair_of_coordinates_that_is_filled_in(write):
    (position,) = read_layout(write("name,latitude,longitude,x,y\nT1,,,120,50\n")).positions
    assert (position.latitude, position.x_m, position.y_m) == (None, 120, 50)


def test_a_layout_in_metres_with_decimal_commas(write):
    (position,) = read_layout(write("WTG;Easting;Northing;Hub height [m]\n01;500100,5;6100200;98,5\n")).positions
    assert (position.name, position.x_m, position.y_m, position.hub_height_m) == ("01", 500100.5, 6100200, 98.5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,lat,lon\nA,5400000,5\n", "not a latitude"),
        ("name,lat,lon\nA,50,5\na,51,5\n", "twice"),
        ("name,height\nA,80\n", "needs positions"),
    ],
)
def test_bad_layouts(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_layout(write(text))
