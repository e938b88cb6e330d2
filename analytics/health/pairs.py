"""Daily differences between pairs of sensors, with the effects of wakes and terrain taken out."""

import numpy as np

from analytics.clock import HOUR
from analytics.health.daily import daily_centres
from analytics.health.patterns import Conditions, Pattern, learn_pattern
from analytics.health.wind import Wind
from analytics.maths import arrays, circular
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity
from analytics.work import in_threads

_LEAST_EVIDENCE = 3 * HOUR
_PARKED_WEIGHT = 0.1


class Pairs:
    """Differences within a group of sensors: degrees for direction, 100 × the log ratio for speed.

    Sensors are numbered by their place in ``members``. ``daily[i, k]`` is i minus k.
    """

    def __init__(self, wind: Wind, quantity: Quantity, members: list[int], peers: dict[int, list[int]]) -> None:
        self.wind, self.members, self.is_circular = wind, members, quantity.is_circular
        self.peers = [[members.index(other) for other in peers[member]] for member in members]
        self.links = [(i, k) for i, own in enumerate(self.peers) for k in own if i < k]
        values = wind.signals[quantity].clean[members]
        self._values = values if self.is_circular else 100 * np.log(np.maximum(values, np.float32(0.1)))
        for place, member in enumerate(members):
            # A parked turbine's vane still shows a gross error; its cup, and its nacelle position, show nothing.
            if not self.is_circular or wind.sensors[member].channels[quantity].from_nacelle:
                self._values[place, wind.idle[member]] = np.nan
        self._patterns: dict[tuple[int, int], Pattern] = {}
        self.daily: dict[tuple[int, int], Floats] = {}
        self.weights: dict[tuple[int, int], Floats] = {}

    def wrap(self, difference: Floats | float) -> Floats:
        return circular.difference(difference) if self.is_circular else np.asarray(difference)

    def measure(self, under: Conditions, levels: Floats | None, only: set[int] | None = None) -> None:
        """Work out the daily differences, of all pairs or of those with one of the sensors in ``only``.

        With each sensor's ``levels`` known, the pairs' patterns are learnt first.
        """
        self._conditions = under
        links = [link for link in self.links if only is None or only & set(link)]
        measured = in_threads(lambda link: self._measure(*link, levels), links)
        for (i, k), (daily, weights) in zip(links, measured, strict=True):
            self.daily[i, k], self.daily[k, i] = daily, -daily
            self.weights[i, k] = self.weights[k, i] = weights

    def rows(self, i: int, k: int, rows: slice = slice(None)) -> tuple[Floats, Floats]:
        """Row by row, sensor i minus sensor k less their pattern, and how far that can be trusted.

        Missing where the wind is too light.
        """
        if i > k:
            difference, trust = self.rows(k, i, rows)
            return -difference, trust
        effect, trust = self._patterns.get((i, k), Pattern()).along(self._conditions.classes[:, rows])
        return self.wrap(self._difference(i, k, rows) - effect), trust

    def sector_reach(self, sensor: int) -> tuple[float, float]:
        """How far below and above its usual difference from a peer the sensor reads in some sectors."""
        reaches = []
        for peer in self.peers[sensor]:
            low, high = self._patterns.get((min(sensor, peer), max(sensor, peer)), Pattern()).sector_range
            reaches.append((-low, high) if sensor < peer else (high, -low))
        below, above = np.median(reaches, axis=0)
        return float(below), float(above)

    def _difference(self, i: int, k: int, rows: slice) -> Floats:
        return np.where(self._conditions.steady[rows], self._values[i, rows] - self._values[k, rows], np.float32("nan"))

    def _measure(self, i: int, k: int, levels: Floats | None) -> tuple[Floats, Floats]:
        wind = self.wind
        parked = wind.idle[self.members[i]] | wind.idle[self.members[k]]

        def running(difference: Floats) -> Floats:
            return np.where(parked, np.float32("nan"), difference) if parked.any() else difference

        if levels is not None:
            known = np.repeat((levels[i] - levels[k]).astype(np.float32), np.diff(wind.day_edges))
            unexplained = running(self._difference(i, k, slice(None))) - known
            self._patterns[i, k] = learn_pattern(unexplained, self._conditions, is_circular=self.is_circular)
        least, reach = max(wind.rows(_LEAST_EVIDENCE), 3), 1.5 * self._patterns.get((i, k), Pattern()).spread
        difference, trust = self.rows(i, k)
        daily, counts, weights = daily_centres(
            running(difference), trust, wind.day_edges, reach, is_circular=self.is_circular
        )
        enough = counts >= least
        # More rows help less than their number says, since one day's errors have much in common.
        weights = np.minimum(weights / np.fmax(arrays.quantile(weights[enough], 0.6), 1e-9), 2.0) ** 0.75
        if self.is_circular and parked.any():
            anyhow, counts, _ = daily_centres(difference, trust, wind.day_edges, reach, is_circular=True)
            daily, weights = np.where(enough, daily, anyhow), np.where(enough, weights, _PARKED_WEIGHT)
            enough |= counts >= least
        return np.where(enough, daily, np.nan), np.where(enough, weights, 0.0)
