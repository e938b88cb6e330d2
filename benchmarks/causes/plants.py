"""A simulated farm's turbines and layout, and FLORIS's wakes among them as a look-up table."""

from dataclasses import dataclass
from importlib.resources import files

import numpy as np
import yaml
from floris import FlorisModel
from floris.turbine_library import build_cosine_loss_turbine_dict
from scipy.interpolate import RegularGridInterpolator
from scipy.ndimage import gaussian_filter1d

#: Reference turbines from FLORIS's library.
LIBRARY_TYPES = ("iea_10MW", "iea_15MW")
#: Made-up turbines in common onshore sizes: rated power in kW, rotor diameter and hub height in m.
ONSHORE_TYPES = {
    "onshore 0.85 MW": (850, 52, 55),
    "onshore 2 MW": (2000, 90, 80),
    "onshore 3.4 MW": (3400, 130, 110),
    "onshore 4.2 MW": (4200, 150, 125),
}
# Their rotors. Speeds are in m/s. Above rated, the thrust coefficient falls about as the power coefficient does.
POWER_COEFFICIENT = 0.45
THRUST_COEFFICIENT = 0.8
CUT_IN_SPEED = 3.0
CUT_OUT_SPEED = 25.0
STANDARD_DENSITY = 1.225
#: The share of the rated power that the drive train takes at any load.
FIXED_LOSS = 0.01

TURBINES = (6, 12)
#: The range of the distance between neighbours, in rotor diameters.
SPACINGS = (3.0, 7.0)
#: Lines stand this many times as far apart as the turbines in them.
LINE_SPACINGS = (1.0, 2.0)
#: The standard deviation of a turbine's place about its point in a line, in spacings.
SITING_SCATTER = 0.08
#: Scattered turbines have this many square spacings of land each.
LAND_PER_TURBINE = 2.5

# The look-up table's axes. The speeds are shares of the rated speed, closest together where the thrust falls.
DIRECTION_STEP = 3
TABLE_DIRECTIONS = np.arange(0.0, 360, DIRECTION_STEP)
TABLE_SPEEDS = np.array([0.25, 0.4, 0.9, 1.05, 1.25, 1.6, 2.1])
TABLE_TURBULENCE = np.array([0.05, 0.15])
#: The range of the direction's standard deviation within ten minutes, which blurs the wakes, in degrees.
MEANDERING = (2.5, 5.0)


@dataclass(frozen=True)
class Plant:
    """Turbines of one type, with one row of metres east and north for each."""

    turbine: dict
    """FLORIS's description of the type."""
    pattern: str
    spacing: float
    """In rotor diameters."""
    positions: np.ndarray
    meandering: float

    @property
    def names(self):
        return [f"T{number:02}" for number in range(1, len(self.positions) + 1)]

    @property
    def power_curve(self):
        """The speeds in m/s, and the power in kW at each in a steady wind."""
        table = self.turbine["power_thrust_table"]
        return np.array(table["wind_speed"]), np.array(table["power"])

    @property
    def rated_kw(self):
        return round(self.power_curve[1].max(), -1)

    @property
    def rated_speed(self):
        speeds, powers = self.power_curve
        return speeds[np.argmax(powers >= 0.995 * self.rated_kw)]


def draw_plant(random):
    """Return a plant of a random type, size, pattern and spacing."""
    turbine = _turbine_type(str(random.choice([*LIBRARY_TYPES, *ONSHORE_TYPES])))
    count = random.integers(*TURBINES, endpoint=True)
    pattern = str(random.choice(["one line", "two lines", "three lines", "scattered"]))
    spacing = random.uniform(*SPACINGS)
    points = _scattered(random, count) if pattern == "scattered" else _in_lines(random, count, pattern)
    angle = random.uniform(0, 2 * np.pi)
    rotation = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    positions = np.round(points @ rotation * spacing * turbine["rotor_diameter"])
    return Plant(turbine, pattern, spacing, positions, meandering=random.uniform(*MEANDERING))


def wake_table(plant, askew_degrees, power_caps_kw):
    """Run FLORIS for one state of the plant: each rotor's angle clockwise from the wind, and its cap (0 if parked).

    Returns a function of the rows' direction, speed and turbulence intensity. It gives the share of the free wind's
    speed that reaches each rotor, by row and turbine.
    """
    table_speeds = TABLE_SPEEDS * plant.rated_speed
    directions, speeds, turbulence = np.meshgrid(TABLE_DIRECTIONS, table_speeds, TABLE_TURBULENCE, indexing="ij")
    model = _floris_model(plant)
    model.set(
        wind_directions=directions.ravel(),
        wind_speeds=speeds.ravel(),
        turbulence_intensities=turbulence.ravel(),
        # FLORIS counts yaw anticlockwise, and power in watts. These limits are its own for parked and for no cap.
        yaw_angles=np.tile(-askew_degrees, (speeds.size, 1)),
        power_setpoints=np.tile(np.clip(1000 * power_caps_kw, 0.001, 1e12), (speeds.size, 1)),
    )
    # Below the cut-in speed FLORIS divides the cap by a power of 0, and then does not use the quotient.
    with np.errstate(divide="ignore"):
        model.run()
    shares = model.turbine_average_velocities.reshape(*speeds.shape, -1) / speeds[..., None]
    shares = gaussian_filter1d(shares, plant.meandering / DIRECTION_STEP, axis=0, mode="wrap")
    axes = (np.r_[TABLE_DIRECTIONS, 360], table_speeds, TABLE_TURBULENCE)
    interpolator = RegularGridInterpolator(axes, np.concatenate([shares, shares[:1]]))

    def look_up(direction, speed, intensity):
        return interpolator(
            (direction % 360, np.clip(speed, *table_speeds[[0, -1]]), np.clip(intensity, *TABLE_TURBULENCE))
        )

    return look_up


def _floris_model(plant):
    """Return FLORIS's Gaussian wake model, with deflection, but without the slower terms for a wake's curl."""
    settings = FlorisModel.get_defaults()
    for term in ("secondary_steering", "yaw_added_recovery", "transverse_velocities"):
        settings["wake"][f"enable_{term}"] = False
    settings["logging"]["console"]["level"] = "ERROR"
    settings["farm"] = {
        "layout_x": plant.positions[:, 0].tolist(),
        "layout_y": plant.positions[:, 1].tolist(),
        "turbine_type": [plant.turbine | {"operation_model": "mixed"}],
    }
    return FlorisModel(settings)


def _turbine_type(name):
    if name in LIBRARY_TYPES:
        return yaml.safe_load((files("floris.turbine_library") / f"{name}.yaml").read_text())
    rated_kw, diameter, hub_height = ONSHORE_TYPES[name]
    speeds = np.arange(0, CUT_OUT_SPEED + 1, 0.1)
    captured_kw = POWER_COEFFICIENT * STANDARD_DENSITY / 2 * np.pi * diameter**2 / 4 * speeds**3 / 1000
    is_running = (speeds >= CUT_IN_SPEED) & (speeds <= CUT_OUT_SPEED)
    curves = {
        "wind_speed": speeds,
        "power": is_running * np.clip(captured_kw - FIXED_LOSS * rated_kw, 0, rated_kw),
        "thrust_coefficient": is_running * THRUST_COEFFICIENT * rated_kw / np.maximum(captured_kw, rated_kw),
    }
    return build_cosine_loss_turbine_dict(curves, name, hub_height=hub_height, rotor_diameter=diameter)


def _in_lines(random, count, pattern):
    lines = {"one line": 1, "two lines": 2, "three lines": 3}[pattern]
    place_in_line, line = np.divmod(np.arange(count), lines)
    stagger = random.uniform(0, 0.5)
    points = np.column_stack([place_in_line + stagger * line, random.uniform(*LINE_SPACINGS) * line])
    return points + random.normal(0, SITING_SCATTER, points.shape)


def _scattered(random, count):
    """Return random points in a square, none closer than one spacing to another."""
    points = []
    while len(points) < count:
        point = random.uniform(0, np.sqrt(LAND_PER_TURBINE * count), 2)
        if all(np.linalg.norm(point - other) >= 1 for other in points):
            points.append(point)
    return np.array(points)
