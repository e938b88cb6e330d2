"""How profiles are selected and clustered, and the rotor that they are judged for."""

from dataclasses import dataclass

from analytics.options import StudyOptions, option

#: A tree's cuts are stored up to this number of clusters. It is about twice the paper's nine.
MOST_CLUSTERS = 20
_METHODS = {"ward": "Ward, by shape", "dtw": "Ward, by DTW", "kshape": "k-Shape"}
_GROUPINGS = {"hour": "Hour of the day", "month": "Month", "sector": "Wind sector"}


@dataclass(frozen=True, kw_only=True)
class ProfileOptions(StudyOptions):
    """The options of `cluster_profiles`.

    Those marked quick can be changed with `ProfileResult.revised`, without clustering again.

    Attributes
    ----------
    clusters : int
        Clusters in each group, from 1 to 20. The default is the paper's. Quick, except with k-Shape.
    group_by : {"hour", "month", "sector"}
        Profiles are clustered within each hour of the day, each month, or each 30° sector of wind direction.
    hub_height : float or None
        In m. None takes the layout's median, or else the middle of the measured heights. Quick.
    rotor_diameter : float or None
        In m. None takes the layout's median, or else a rotor that fills the measured heights. Quick.
    method : {"ward", "dtw", "kshape"}
        Ward's method on the shape-based distance, as in the paper; Ward's method on dynamic time warping; or k-Shape.
    instrument : str or None
        The name of the lidar, sodar or mast, in any case. None takes the one with the most heights.
    heights : tuple of float
        From 3 to 40 heights in m, each within 0.5 m of a measured one. Empty takes all that have enough data.
    min_speed : float
        In m/s. A profile is left out if over half its speeds are below this. The default is the paper's.
    rated_speed : float
        In m/s. Above it, the turbine's power stops growing. Quick.
    latitude : float or None
        In degrees, for the Deaves-Harris model. None takes the layout's, or else 50°. Quick.
    timezone : str
        The site's time zone, in which hours and months are counted.
    seed : int
        For the sample of a large group, and for the first centres of k-Shape.

    Raises
    ------
    InputError
        If a value is out of range or not one of the choices.

    References
    ----------
    Molina-García and others, "Vertical wind profile characterization and identification of patterns based on a shape
    clustering algorithm", IEEE Access 7 (2019), doi:10.1109/ACCESS.2019.2902242.

    Examples
    --------
    >>> options = ProfileOptions(clusters=4, group_by="month", hub_height=120)
    >>> options.slow_part() == ProfileOptions(group_by="month")
    True
    """

    clusters: int = option(9, "Clusters in each group", within=(1, MOST_CLUSTERS), quick=True)
    group_by: str = option("hour", "Group by", choices=_GROUPINGS)
    hub_height: float | None = option(None, "Hub height (m)", within=(2, 1000), automatic="Automatic", quick=True)
    rotor_diameter: float | None = option(
        None, "Rotor diameter (m)", within=(1, 600), automatic="Automatic", quick=True
    )
    method: str = option("ward", "Method", choices=_METHODS)
    instrument: str | None = option(None, "Instrument", automatic="The one with most levels")
    heights: tuple[float, ...] = option((), "Heights (m)", within=(0.1, 20_000), automatic="All with enough data")
    min_speed: float = option(4.0, "Least speed at half the heights (m/s)", within=(0, 30))
    rated_speed: float = option(12.0, "Rated speed of the turbine (m/s)", within=(4, 40), quick=True)
    latitude: float | None = option(
        None, "Latitude, for Deaves-Harris (°)", within=(-90, 90), automatic="The layout's, or 50", quick=True
    )

    def _quick_names(self) -> set[str]:
        names = super()._quick_names()
        if self.method == "kshape":
            # k-Shape builds no tree that could be cut again.
            return names - {"clusters"}
        return names
