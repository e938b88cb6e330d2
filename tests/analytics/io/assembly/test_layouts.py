"""Tables of turbine positions."""

import pytest

from analytics import InputError
from analytics.io import ReadOptions, read_layout
from analytics.io.dataset import read_tables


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


@pytest.mark.parametrize(
    ("heading", "cell", "kilowatts"),
    [
        ("Rated power (kW)", "2050", 2050),
        ("Rated_power", "2050", 2050),
        ("Capacity [MW]", "2.05", 2050),
        ("rated_power_w", "2050000", 2050),
        ("Nennleistung", "2,05", 2050),
        ("Nominal power", "2050000", 2050),
        ("Rated power", "2.05 MW", 2050),
        ("Rated power (kW)", "2,050", 2050),
        ("Rated power (MW)", "2,050", 2050),
        ("Rated power (kW)", "2,050.5", 2050.5),
        ("Rated power (kW)", "2.050,5", 2050.5),
        ("Rated Power (K W)", "2050", 2050),
        ("Rated power (kW)", "", None),
        ("Rated power (kW)", "2.05", None),
        ("Rated power (kW)", "-2050", None),
        ("Capacity (MW)", "49.2", None),
    ],
)
@pytest.mark.parametrize("diameter", ["82", ""])
def test_rated_power(write, heading, cell, kilowatts, diameter):
    (position,) = read_layout(write(f"name;x;y;diameter;{heading}\nT1;10.5;20;{diameter};{cell}\n")).positions
    assert (position.x_m, position.rated_power_kw) == (10.5, kilowatts)


@pytest.mark.parametrize(("cell", "remark"), [("2.05", "point to MW"), ("big", "T1 is not possible")])
def test_a_guessed_or_dropped_rated_power_is_stated(write, cell, remark):
    (reading,) = read_tables(write(f"name,x,y,rated power\nT1,1,2,{cell}\n"), ReadOptions())
    assert remark in " ".join(reading.assumptions)


@pytest.mark.parametrize(
    "rows", ["T1,1,2,80 m,82m,2050", ",-,-,m,m,-\nT1,1,2,80,82,2050", ",m,m,m,m,MW\nT1,1,2,80,82,2.05"]
)
def test_units_in_the_cells_or_in_a_row_of_their_own(write, rows):
    (position,) = read_layout(write(f"name,x,y,hub height,diameter,rated power\n{rows}\n")).positions
    assert (position.hub_height_m, position.rotor_diameter_m, position.rated_power_kw) == (80, 82, 2050)
