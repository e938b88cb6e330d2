"""The quick part of the search: windows filtered, ranked, and collapsed into distinct events."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from analytics import wording
from analytics.clock import MINUTE, parse_zone
from analytics.events.options import EventOptions
from analytics.events.scan import Scan, Search
from analytics.maths import circular
from analytics.maths.arrays import Floats, Ints, Mask

_NOUNS = {"steady": "steadiest spell", "like": "closest match"}
_LEADS = {"best": "clearest", "variation": "least variable", "residual": "best-fitting", "size": "largest"}


@dataclass(frozen=True, kw_only=True)
class Event:
    start: pd.Timestamp
    end: pd.Timestamp
    """Exclusive."""
    total_variation: float
    total_variation_with_outliers: float
    outliers: int
    residual: float
    """The root mean square of what the shape leaves, in its channel's unit."""
    parameters: dict[str, float]


@dataclass(frozen=True)
class EventResult:
    scan: Scan
    options: EventOptions

    def revised(self, options: EventOptions) -> Self:
        """For other filters or another order, without fitting again."""
        self.options.require_same_slow_part(options)
        return type(self)(self.scan, options)

    @property
    def search(self) -> Search:
        return self.scan.search

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        series = self.search.series
        return series.time[0], series.time[-1] + series.step

    @property
    def windows_searched(self) -> int:
        return len(self.scan.starts)

    @property
    def _size(self) -> Floats | None:
        return next(iter(self.scan.parameters.values()), None)

    @cached_property
    def passes(self) -> Mask:
        """Which windows the filters let through."""
        scan, options = self.scan, self.options
        passes = np.ones(len(scan.starts), dtype=bool)
        for values, least, most in (
            (scan.mean_speed, options.speed_from, options.speed_to),
            (self._size, options.size_from, options.size_to),
            (scan.parameters.get("period_minutes"), options.period_from, options.period_to),
            (scan.residual, None, options.max_residual),
        ):
            if values is not None and (least, most) != (None, None):
                passes &= (values >= (-np.inf if least is None else least)) & (
                    values <= (np.inf if most is None else most)
                )
        if (options.sector_from, options.sector_to) != (None, None):
            first, last = options.sector_from or 0, 360 if options.sector_to is None else options.sector_to
            passes &= circular.normalise(scan.mean_direction - first) <= ((last - first) % 360 or 360)
        if options.shape in {"gust", "like"} and self._size is not None:
            passes &= self._size > 0  # Upside down, it is another shape.
        if self.search.example is not None:
            passes &= np.abs(scan.starts - self.search.example) >= self.search.rows
        return passes

    def _badness(self) -> Floats:
        scan, order, size = self.scan, self.options.order, self._size
        if order == "residual":
            return scan.residual
        if order == "variation" or size is None:
            return scan.total_variation
        if order == "size":
            return -np.abs(size)
        if self.search.example is not None:
            # The mean squared difference from the example itself, so that both its shape and its size count.
            return (
                scan.residual**2
                + (self.search.blocks(np.array([self.search.example]))[self.search.target].std() * (size - 1)) ** 2
            )
        spread = self.search.track.spread
        others = np.maximum(scan.total_variation, 1e-300) ** (1 / (2 * len(self.search.series.tracks)))
        # Floored, so that one channel that happens to be quiet cannot carry a window to the top.
        others = np.maximum(others, np.quantile(others[:: len(others) // 5000 + 1], 0.1))
        return -(scan.signal**2) / ((scan.residual + 0.01 * spread) * np.sqrt(others))

    def distinct(self, badness: Floats, count: int, among: Mask | None = None) -> Ints:
        """The best windows that do not overlap, best first."""
        starts, rows = self.scan.starts, self.search.rows
        places = np.arange(len(starts)) if among is None else np.flatnonzero(among)
        if (enough := 2 * rows * count) < len(places):  # Each event rules out fewer than this many windows.
            places = np.sort(places[np.argpartition(badness[places], enough)[:enough]])
        taken, chosen = np.zeros(starts[-1] + rows, dtype=bool), []
        for place in places[np.argsort(badness[places], kind="stable")].tolist():
            if not taken[start := starts[place]]:
                chosen.append(place)
                taken[max(start - rows + 1, 0) : start + rows] = True
                if len(chosen) == count:
                    break
        return np.array(chosen, dtype=int)

    @cached_property
    def places(self) -> Ints:
        """Each event's place among the windows."""
        return self.distinct(self._badness(), self.options.top, self.passes)

    def event_at(self, place: int) -> Event:
        scan, series = self.scan, self.search.series
        start = series.time[scan.starts[place]]
        means = {"mean_speed": scan.mean_speed, "mean_direction": scan.mean_direction}
        return Event(
            start=start,
            end=start + self.search.rows * series.step,
            total_variation=float(scan.total_variation[place]),
            total_variation_with_outliers=float(scan.with_outliers[place]),
            outliers=int(scan.outliers[place]),
            residual=float(scan.residual[place]),
            parameters={name: float(values[place]) for name, values in (scan.parameters | means).items()},
        )

    @cached_property
    def events(self) -> tuple[Event, ...]:
        return tuple(map(self.event_at, self.places))

    @cached_property
    def _fit(self) -> Any:
        return self.search.fitter().fit

    def window(self, event: Event) -> tuple[Floats, Floats]:
        """An event's tracks as ``[track, row]``, with directions free of jumps; and the fitted shape."""
        search, first = self.search, self.search.series.time.get_loc(event.start)
        block = search.blocks(np.array([first]))[:, 0]
        left = block[search.target][None].copy()
        self._fit(left)
        for own, track in zip(block, search.series.tracks, strict=True):
            level = track.values[first] - own[0]
            own += circular.normalise(level) if track.quantity.is_circular else level
        return block, block[search.target] - left[0]

    def rows(self, event: Event) -> pd.DataFrame:
        """An event's rows, with the fitted shape beside them."""
        series, (block, fitted) = self.search.series, self.window(event)
        table = {"time": pd.date_range(event.start, periods=len(fitted), freq=series.step)}
        columns = [*((t.name, t, own) for t, own in zip(series.tracks, block, strict=True))]
        for name, track, own in [*columns, (f"{self.search.track.name} fitted", self.search.track, fitted)]:
            table[track.quantity.labelled(name)] = circular.normalise(own) if track.quantity.is_circular else own
        return pd.DataFrame(table)

    def describe(self, event: Event) -> str:
        """Such as ``+2.4 m/s per hour``."""
        found, unit = event.parameters, self.search.track.quantity.unit
        match self.options.shape:
            case "ramp":
                return f"{_amount(found['slope_per_hour'], unit, '+')} per hour"
            case "wave":
                return f"±{_amount(found['amplitude'], unit)} every {found['period_minutes']:.0f} min"
            case "turn":
                way = "clockwise" if found["degrees_turned"] > 0 else "anticlockwise"
                return f"{abs(found['degrees_turned']):.0f}° {way}"
            case "gust":
                return f"a peak of {_amount(found['rise'], unit, '+')}"
            case "like":
                return f"{found['scale']:.0%} of the example's size"
        return f"within ±{_amount(event.residual, unit)}"

    @property
    def headline(self) -> str:
        if not self.events:
            return "No window passes the filters."
        first, shape = self.events[0], self.options.shape
        noun = _NOUNS.get(shape, f"{_LEADS[self.options.order]} {shape}")
        clock = first.start.tz_convert(parse_zone(self.options.timezone))
        when = f"{wording.date(first.start, self.options.timezone)} at {clock:%H:%M}"
        return f"The {noun} began on {when}: {self.describe(first)}."

    @property
    def notes(self) -> tuple[str, ...]:
        search = self.search
        length = wording.duration(search.rows * search.series.step)
        counted = (
            f"{wording.counted(self.windows_searched, 'window')} of {length}"
            f" searched; {self.passes.sum():,} pass the filters. Overlaps count once."
        )
        return (*search.series.notes, *self.scan.notes, counted)

    def to_dict(self) -> dict[str, Any]:
        search = self.search
        return {
            "headline": self.headline,
            "shape": self.options.shape,
            "window_minutes": search.rows * search.series.step / MINUTE,
            "channels": [{"name": t.name, "unit": t.quantity.unit, "spread": t.spread} for t in search.series.tracks],
            "fitted_channel": search.track.name,
            "windows_searched": self.windows_searched,
            "windows_passing": self.passes.sum(),
            "events": [vars(event) for event in self.events],
            "notes": self.notes,
        }


def _amount(value: float, unit: str, sign: str = "") -> str:
    number = f"{value:{sign},.{0 if abs(value) >= 100 else 1 if abs(value) >= 1 else 2}f}"
    return number + ("" if unit in {"", "fraction"} else unit if unit in "°%" else f" {unit}")
