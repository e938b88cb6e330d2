"""The words that column names are made of, and what they mean. This module is data; the logic is elsewhere.

To teach the reader a word, add it under its meaning in ``WORDS_BY_MEANING``, in lower case and without accents.
To teach it a quantity, add a meaning there and in ``QUANTITY_OF_MEAN``, take its words out of "foreign", and give
``names._subject`` the rule that picks it.
"""

import re

from analytics.io.options import U, V
from analytics.measurements import Quantity

WORDS_BY_MEANING = {
    # What is measured.
    "speed": "speed speeds spd ws wspd wsp vel velocity anem anemo anemometer cup ff hws geschwindigkeit "
    "vitesse velocidad velocidade velocita snelheid hastighed hastighet",
    "direction": "direction directions dir wd wdir drct vane wa dd richtung direccion direcao direzione "
    "richting retning riktning",
    "nacelle": "nacelle nac wnac gondel",
    "yaw": "yaw ya",
    "position": "position pos angle heading orientation azimuth",
    "turbulence": "turbulence turb ti",
    "temperature": "temperature temp tmp ot tair tamb airtc temperatur temperatura",
    "pressure": "pressure pres press baro barometer bar bp ps sp luftdruck",
    "humidity": "humidity hum rh",
    "density": "density dens rho",
    "power": "power pwr pow leistung puissance potencia",
    "availability": "availability avail",
    "quality": "quality",
    "vertical": "vertical vert",
    # A turbine's own signals. ``turbine_names`` respells their many names as these words.
    "pitch": "pitch",
    "rotor_speed": "rotorspeed",
    "relative_direction": "vaneangle",
    # Letters that stand for a quantity, unless they number a turbine as in "T1".
    "u": "u uwnd ugrd eastward zonal",
    "v": "v vwnd vgrd northward meridional",
    "t": "t",
    "p": "p",
    # Statistics.
    "mean": "mean avg ave av average averaged smp sample wvc wvt mittel",
    "std": "std sd stdev stddev dev deviation standard sigma dispersion",
    "max": "max maximum gust gusts hi high peak",
    "min": "min minimum low lull",
    # Words that qualify the rest.
    "wind": "wind wnd vent viento vento vind",
    "ambient": "out outdoor outside ambient amb ext external env",
    "hub": "hub",
    "blade": "blade blades blds blatt rotorblatt",
    "relative": "relative rel",
    # Words that change nothing, and are known so that they are not taken for the name of a turbine.
    "filler": "horizontal horiz hor at of the in du del de do abs absolute true intensity component comp air "
    "surface surf barometric atmospheric active act data "
    "station height ch channel analog sensor value measured scalar wmet wtur",
    # Words that mark a column as something that no study uses, whatever else its name says.
    "foreign": "rotor rot generator gen shaft gear gearbox fan pump rpm sound radial error err "
    "misalignment offset adjusted estimated estimate est expected forecast term setpoint limit count counts "
    "status flag flags run chill dew inside int internal reactive apparent factor curve shear veer "
    "correction corrections samples cable bft beaufort hz ptemp panel id serial batt battery volt volts voltage",
}
MEANING_OF_WORD = {word: meaning for meaning, words in WORDS_BY_MEANING.items() for word in words.split()}

#: Where a name has several, as in "Speed avg max", the first of these counts.
STATISTICS = ("std", "max", "min", "mean")
QUANTITY_LETTERS = ("u", "v", "t", "p")
#: Known words that, with a number after them, may name a turbine: "Turb01", "WA2".
TURBINE_PREFIXES = {"turb", "wa", "sensor", "station"}

#: The quantity for each subject and statistic. A subject is what a name is about; ``names._subject`` picks it.
QUANTITY_OF_STATISTIC = {
    ("speed", "mean"): Quantity.SPEED,
    ("speed", "std"): Quantity.SPEED_STD,
    ("speed", "max"): Quantity.SPEED_MAX,
    ("speed", "min"): Quantity.SPEED_MIN,
    ("direction", "mean"): Quantity.DIRECTION,
    ("direction", "std"): Quantity.DIRECTION_STD,
}
#: The subjects of which only the mean is read.
QUANTITY_OF_MEAN = {
    "quality": Quantity.SIGNAL_QUALITY,
    "availability": Quantity.AVAILABILITY,
    "turbulence": Quantity.TURBULENCE_INTENSITY,
    "vertical": Quantity.VERTICAL_SPEED,
    "nacelle_position": Quantity.NACELLE_POSITION,
    "temperature": Quantity.TEMPERATURE,
    "pressure": Quantity.PRESSURE,
    "humidity": Quantity.HUMIDITY,
    "density": Quantity.AIR_DENSITY,
    "power": Quantity.POWER,
    "pitch": Quantity.PITCH,
    "rotor_speed": Quantity.ROTOR_SPEED,
    "relative_direction": Quantity.RELATIVE_DIRECTION,
}
#: The meanings that may stand beside each of a turbine's own signals. Any other makes the column something else, such
#: as a pitch motor's temperature or the greatest rotor speed.
BESIDE_TURBINE_SIGNAL = {
    "pitch": {"mean", "filler", "blade", "position"},
    "rotor_speed": {"mean", "filler", "speed"},
    "relative_direction": {"mean", "filler", "wind", "direction", "relative", "position", "nacelle", "ambient"},
}
#: The meanings that say what is measured.
SUBJECT_MEANINGS = {*QUANTITY_OF_MEAN, "speed", "direction", "yaw", "nacelle"}
#: The subjects other than wind that one word settles. Where a name has several, the first counts.
AIR_AND_POWER = ("density", "temperature", "pressure", "humidity", "power")
#: The subject of a name that says nothing but its unit.
SUBJECT_OF_UNIT = {"m/s": "speed", "°C": "temperature", "hPa": "pressure", "kg/m³": "density"}
#: Units that mark a column as something that no study uses.
FOREIGN_UNITS = {"hz", "v", "volts", "mv", "bft", "deg/s", "°/s"}

#: A time series needs a column in one of these roles.
WIND_ROLES = {Quantity.SPEED, Quantity.DIRECTION, Quantity.NACELLE_POSITION, U, V}
#: The signals that tell how a turbine is running.
OPERATING_ROLES = {Quantity.PITCH, Quantity.ROTOR_SPEED, Quantity.RELATIVE_DIRECTION}
#: A column in one of these roles shows that its table, or its label, is a turbine's.
TURBINE_ROLES = {Quantity.POWER, Quantity.NACELLE_POSITION, Quantity.ROTOR_SPEED}

#: Found in a label that names an instrument and not a turbine.
INSTRUMENT_NAME = re.compile(r"(?i)lidar|sodar|mast|met|tower|sonic")
#: Found in the name of a sensor column whose cells are turbines and not masts.
TURBINE_NAME = re.compile(r"(?i)turb|wtg|wec|wea|asset")

# The patterns from here on are for a name in the form that ``words.plain_name`` gives.

#: Found in the name of a column whose numbers may be times.
TIME_NAME = re.compile(r"time|date|stamp|epoch|unix|zeit|datum|fecha|horodat|^(?:ts|t|dt|utc|column 1)$")
#: Found in the name of a time column that holds the end of the interval.
END_TIME_NAME = re.compile(r"\b(?:end|stop|to)\b")

# And these must match the whole name.

CLOCK_NAME = re.compile(r"(?:time|hour|hr|hh ?mm|uhrzeit|zeit|heure|hora)(?: (?:utc|local|lst))?")
TIME_PART_NAMES = {
    "year": re.compile("year|yyyy|yr"),
    "month": re.compile("month|mo|mm"),
    "day": re.compile("day|dy|dd"),
    "hour": re.compile("hour|hr|hh"),
    "minute": re.compile("minute|min|mn|mi"),
    "second": re.compile("second|sec|ss"),
}
_SENSOR_NOUNS = (
    r"(?:wind ?)?turbine|wtg|wt|wec|wea|turb|asset|unit|device|sensor|station|mast|tower|anlage|machine"
    r"|eolienne|aerogenerador|anemometer|instrument"
)
SENSOR_NAME = re.compile(rf"(?:{_SENSOR_NOUNS}) ?(?:name|id|no|nr|number|code|label|title)?|name|id|label")
#: A column of this name may hold sensors, but as often holds one name for the whole site.
SITE_NAME = re.compile(r"(?:site|location|logger|plant|source|node) ?(?:name|id)?")
_LATITUDE_NAME = re.compile(r"lat(?:itude)?(?: (?:deg|degrees|n|north|wgs84|dd))*")
_LONGITUDE_NAME = re.compile(r"(?:long?|lng|longitude)(?: (?:deg|degrees|e|east|wgs84|dd))*")
#: The columns, other than the sensor, that tell apart a long table's rows of one time.
GROUP_KEY_NAMES = {
    "height": re.compile(r"(?:measurement )?(?:height|altitude|level|z)(?: agl)?(?: m)?"),
    "latitude": _LATITUDE_NAME,
    "longitude": _LONGITUDE_NAME,
    "variable": re.compile(r"(?:variable|signal|parameter|quantity|tag|channel|metric|measurement) ?(?:name|id)?"),
    "unit": re.compile(r"units?|uom"),
}
#: The one column of values in a table whose rows name their variable.
VALUE_NAME = re.compile(r"value|val|reading|wert")

#: The columns of a layout, by the field of ``Position`` that each fills.
LAYOUT_COLUMN_NAMES = {
    "name": re.compile(rf"{SENSOR_NAME.pattern}|title|alternative title"),
    "latitude": _LATITUDE_NAME,
    "longitude": _LONGITUDE_NAME,
    "x_m": re.compile(r"(?:utm |pos(?:ition)? )?(?:x|east(?:ing)?)(?: coord(?:inate)?| utm)?(?: m)?"),
    "y_m": re.compile(r"(?:utm |pos(?:ition)? )?(?:y|north(?:ing)?)(?: coord(?:inate)?| utm)?(?: m)?"),
    "hub_height_m": re.compile(r"(?:hub ?height|hh|hub|height)(?: m)?"),
    "rotor_diameter_m": re.compile(r"(?:rotor ?diameter|rotor|diameter)(?: m)?"),
    "rated_power_kw": re.compile(
        r"(?:(?:turbine )?(?:rated|nominal|nameplate|installed|turbine)? ?(?:power|capacity|rating)|rated"
        r"|p ?(?:nom|rated)|(?:nenn)?leistung|puissance(?: nominale)?|potencia(?: nominal)?)"
        r"(?: in)?(?: ?(?P<unit>[km]? ?w))?"
    ),
}
#: The columns of a log, by the field of ``FlaggedPeriod`` that each fills.
LOG_COLUMN_NAMES = {
    "sensor": re.compile(rf"{SENSOR_NAME.pattern}|sensors|channel|column"),
    "start": re.compile(r"(?:date |time )?(?:start|from|begin)(?: ?time| ?date)?(?: utc)?"),
    "end": re.compile(r"(?:date |time )?(?:stop|end|to|until)(?: ?time| ?date)?(?: utc)?"),
    "reason": re.compile(r"reason|flag(?: name)?|comment|note|description|cause"),
}
