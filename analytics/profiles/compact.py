"""Profiles stored as patterns, plus a mean, a deviation and a pattern number for each."""

import io
import zipfile
import zlib
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from analytics.errors import InputError
from analytics.export import csv_chunks
from analytics.maths import arrays
from analytics.maths.arrays import Floats, Ints

_PATTERNS, _PROFILES = "patterns.csv", "profiles.csv"
_MOST_BYTES = 200 * 2**20


@dataclass(frozen=True)
class CompactProfiles:
    heights: Floats
    patterns: Floats
    """The mean z-normalised speed of each cluster at each height."""
    pattern_names: tuple[tuple[str, str], ...]
    """Each pattern's group and shape."""
    time: pd.DatetimeIndex
    pattern: Ints
    mean: Floats
    deviation: Floats

    def rebuilt(self) -> pd.DataFrame:
        """Speeds in m/s, with a row for each time and a column for each height."""
        speeds = self.mean[:, None] + self.deviation[:, None] * self.patterns[self.pattern]
        return pd.DataFrame(speeds, self.time, self.heights)

    def to_bytes(self) -> bytes:
        """A zip archive of two CSV files."""
        patterns = pd.DataFrame(self.pattern_names, columns=["group", "shape"]).rename_axis("pattern").reset_index()
        patterns[[f"{height:.10g}" for height in self.heights]] = self.patterns.round(4)
        rounded = {"mean": self.mean.round(3), "deviation": self.deviation.round(3)}
        profiles = pd.DataFrame({"time": self.time, "pattern": self.pattern, **rounded})
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, table in ((_PATTERNS, patterns), (_PROFILES, profiles)):
                archive.writestr(zipfile.ZipInfo(name), "".join(csv_chunks(table)), zipfile.ZIP_DEFLATED)
        return packed.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                if sum(archive.getinfo(name).file_size for name in (_PATTERNS, _PROFILES)) > _MOST_BYTES:
                    raise ValueError("too large")
                patterns, profiles = (pd.read_csv(io.BytesIO(archive.read(name))) for name in (_PATTERNS, _PROFILES))
            names = patterns[["group", "shape"]].astype(str).to_numpy()
            levels = patterns.drop(columns=["pattern", "group", "shape"]).astype(float)
            numbers = profiles[["mean", "deviation"]].to_numpy(float)
            pattern = pd.Index(patterns["pattern"]).get_indexer(profiles["pattern"])
            time = pd.DatetimeIndex(pd.to_datetime(profiles["time"], utc=True, format="ISO8601"))
            is_whole = np.isfinite(numbers).all() and np.isfinite(levels.to_numpy()).all() and not time.hasnans
            if not is_whole or pattern.min() < 0 or levels.empty:
                raise ValueError("incomplete")
            heights = levels.columns.to_numpy(float)
            return cls(heights, levels.to_numpy(), tuple(map(tuple, names)), time, pattern, *numbers.T)
        except (
            zipfile.BadZipFile,
            zlib.error,
            KeyError,
            ValueError,
            RuntimeError,
            pd.errors.InvalidIndexError,
        ) as error:
            raise InputError(
                "This is not a file of compact profiles, or it is damaged.",
                "Give the zip file as it was saved from the profiles study.",
            ) from error


@dataclass(frozen=True)
class Rebuilding:
    """Rebuilt profiles beside the measured ones of the same times."""

    time: pd.DatetimeIndex
    heights: Floats
    rebuilt: Floats
    measured: Floats

    @property
    def rmse(self) -> float:
        return float(np.sqrt(np.mean((self.rebuilt - self.measured) ** 2)))

    @property
    def correlations(self) -> Floats:
        """Pearson's, over the heights of each profile; missing for a flat one."""
        one, other = (speeds - speeds.mean(axis=1, keepdims=True) for speeds in (self.rebuilt, self.measured))
        lengths = np.linalg.norm(one, axis=1) * np.linalg.norm(other, axis=1)
        return np.clip(arrays.divide((one * other).sum(axis=1), np.where(lengths > 1e-12, lengths, 0)), -1, 1)
