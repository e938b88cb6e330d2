"""How profiles are chosen and clustered, and the rotor that they are judged for."""

from dataclasses import dataclass

from analytics.options import StudyOptions, option

MOST_CLUSTERS = 20
_METHODS = {"ward": "Ward, by shape", "dtw": "Ward, by DTW", "kshape": "k-Shape"}


@dataclass(frozen=True, kw_only=True)
class ProfileOptions(StudyOptions):
    clusters: int = option(9, "Clusters in each group", within=(1, MOST_CLUSTERS), quick=True)
    group_by: str = option(
        "hour", "Group by", choices={"hour": "Hour of the day", "month": "Month", "sector": "Wind sector"}
    )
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
        # k-Shape builds no tree to cut again.
        return super()._quick_names() - ({"clusters"} if self.method == "kshape" else set())
