"""NetCDF in its classic and HDF5 forms. All the grids are simulated."""

import subprocess
import sys
import tracemalloc

import h5netcdf
import numpy as np
import pytest
from scipy.io import netcdf_file

from analytics import InputError
from analytics.io import Limits, read_measurements, read_reference
from tests.tables import remarks, utc, values_of, wind_csv


def test_classic_netcdf_is_unpacked_and_its_versions_joined(tmp_path):
    with netcdf_file(tmp_path / "old.nc", "w") as file:
        for name, values in {"time": [1051896, 1051897], "expver": [1, 5], "latitude": [50], "longitude": [5]}.items():
            file.createDimension(name, len(values))
            file.createVariable(name, "i", (name,))[:] = values
        file.variables["time"].units = "hours since 1900-01-01 00:00:00.0"
        for name, packed in (("u100", 4), ("v100", 6)):
            variable = file.createVariable(name, "h", ("time", "expver", "latitude", "longitude"))
            variable[:] = np.reshape([packed, -32767, -32767, packed], (2, 2, 1, 1))
            variable.scale_factor = 0.5
            variable.add_offset = 1.0
            variable.missing_value = -32767
    (node,) = read_reference(tmp_path / "old.nc")
    assert (node.measurements.time[0], node.speed.tolist()) == (utc("2020-01-01"), [5, 5])


def test_netcdf_with_pressure_levels_is_refused(tmp_path):
    with h5netcdf.File(tmp_path / "levels.nc", "w") as file:
        file.dimensions = {"valid_time": 2, "level": 2}
        file.create_variable("valid_time", ("valid_time",), data=[0, 3600]).attrs["units"] = "seconds since 2020-01-01"
        file.create_variable("u", ("valid_time", "level"), data=np.ones((2, 2)))
    with pytest.raises(InputError, match="several levels"):
        read_reference(tmp_path / "levels.nc")


def write_point(path, speeds, *, times=(0, 1), time_attributes=None, **speed_attributes):
    """Write the wind speed at one point, whose coordinates have no dimension."""
    with h5netcdf.File(path, "w") as file:
        file.dimensions = {"time": len(times)}
        time = file.create_variable("time", ("time",), data=np.array(times))
        time.attrs.update(time_attributes or {"units": "hours since 2020-01-01"})
        file.create_variable("lat", (), data=np.float32(50.1))
        file.create_variable("lon", (), data=np.float32(358))
        file.create_variable("wind_speed", ("time",), data=speeds).attrs.update(speed_attributes)
    return path


def test_a_single_point_has_its_coordinates_and_its_unit(tmp_path):
    (node,) = read_reference(write_point(tmp_path / "point.nc", np.array([36.0, 18.0]), units="km/h"))
    assert (node.latitude, node.longitude, node.speed.tolist()) == (50.1, -2, [10, 5])


@pytest.mark.parametrize(("dtype", "fill_value"), [(np.int16, -1), (np.float32, -1), (np.float32, np.nan)])
def test_values_are_unpacked_in_double_precision(tmp_path, dtype, fill_value):
    scale = np.float32(0.013)
    offset = np.float32(1.7)
    packed = np.array([777, fill_value], dtype=dtype)
    path = write_point(tmp_path / "packed.nc", packed, scale_factor=scale, add_offset=offset, missing_value=packed[1])
    np.testing.assert_array_equal(values_of(read_measurements(path)), [777 * float(scale) + float(offset), np.nan])


def test_both_kinds_of_fill_value_are_missing(tmp_path):
    packed = np.int16([5, -1, -2])
    path = write_point(tmp_path / "gaps.nc", packed, times=(0, 1, 2), _FillValue=packed[1], missing_value=packed[2])
    np.testing.assert_array_equal(values_of(read_measurements(path)), [5, np.nan, np.nan])


@pytest.mark.parametrize(
    ("unit", "times"),
    [
        ("seconds since 1970-01-01T00:00:00Z", [1577836800, 1577840400]),
        ("minutes since 2020-01-01 01:00:00 +01:00", [0, 60]),
        ("days since 2020-1-1", np.float32([0, 1 / 24])),
        ("days since 1700-01-01", [116877, 116877 + 1 / 24]),
    ],
)
def test_times_in_any_unit_come_to_the_whole_second(tmp_path, unit, times):
    path = write_point(tmp_path / "times.nc", np.ones(2), times=times, time_attributes={"units": unit})
    assert read_measurements(path).time.tolist() == [utc("2020-01-01 00:00"), utc("2020-01-01 01:00")]


def test_a_models_calendar_is_counted_as_gregorian_with_a_note(tmp_path):
    attributes = {"units": "days since 2020-01-01", "calendar": "noleap"}
    measurements = read_measurements(write_point(tmp_path / "model.nc", np.ones(2), time_attributes=attributes))
    assert measurements.time.tolist() == [utc("2020-01-01"), utc("2020-01-02")]
    assert "calendar 'noleap'" in remarks(measurements)


@pytest.mark.parametrize("unit", ["hours", "months since 2020-01-01", "hours since 1-1-1 00:00:0.0"])
def test_a_time_unit_that_gives_no_dates_is_refused(tmp_path, unit):
    with pytest.raises(InputError, match="time axis has no unit such as"):
        read_measurements(write_point(tmp_path / "times.nc", np.ones(2), time_attributes={"units": unit}))


def test_a_small_file_with_a_huge_axis_is_refused_before_loading(tmp_path):
    write_point(tmp_path / "small.nc", np.ones(2))
    read_measurements(tmp_path / "small.nc")  # So that importing xarray does not count towards the peak.
    with h5netcdf.File(tmp_path / "huge.nc", "w") as file:
        file.dimensions = {"time": 20_000_000}
        file.create_variable("time", ("time",), float, chunks=(1000,)).attrs["units"] = "seconds since 2020-01-01"
        file.create_variable("wind_speed", ("time",), float, chunks=(1000,))
    tracemalloc.start()
    with pytest.raises(InputError, match="more than the limit of 1,000 values"):
        read_measurements(tmp_path / "huge.nc", limits=Limits(values=1000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10e6


def test_reading_text_does_not_import_xarray(write):
    code = "import sys, analytics.io; analytics.io.read_measurements(sys.argv[1]); print('xarray' in sys.modules)"
    run = subprocess.run([sys.executable, "-c", code, write(wind_csv())], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "False"
