"""Compact storage: each profile as a mean, a deviation and the number of its cluster's pattern."""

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
from analytics.profiles.selection import LEAST_HEIGHTS, Profiles

_PATTERNS_FILE = "patterns.csv"
_PROFILES_FILE = "profiles.csv"
#: A small upload must not unpack into more than the server can hold.
_MOST_UNPACKED_BYTES = 200 * 2**20
#: What zipfile and pandas raise on a damaged or foreign file.
_READING_ERRORS = (zipfile.BadZipFile, zlib.error, KeyError, ValueError, RuntimeError, pd.errors.InvalidIndexError)
#: A product of two centred profiles' lengths under this is rounding: one of them is flat.
_FLAT_LENGTH_PRODUCT = 1e-12


@dataclass(frozen=True)
class CompactProfiles:
    """Profiles stored as three numbers each. A profile is its mean plus its deviation times its pattern.

    Attributes
    ----------
    heights : numpy.ndarray
        In m, lowest first.
    patterns : numpy.ndarray
        ``[pattern, height]``: the mean z-normalised speed of each cluster, without unit.
    pattern_names : tuple of (str, str)
        For each pattern, the label of its group and the name of its shape.
    time : pandas.DatetimeIndex
        The start of each profile's interval, in UTC.
    pattern : numpy.ndarray
        For each profile, its row in ``patterns``.
    mean : numpy.ndarray
        For each profile, its mean speed over height, in m/s.
    deviation : numpy.ndarray
        For each profile, the standard deviation of its speed over height, in m/s.

    Examples
    --------
    >>> compact = CompactProfiles(
    ...     heights=np.array([40.0, 80.0, 120.0]),
    ...     patterns=np.array([[-1.5, 0.25, 1.25]]),
    ...     pattern_names=(("00:00", "moderate shear"),),
    ...     time=pd.DatetimeIndex(["2020-01-01"], tz="UTC"),
    ...     pattern=np.array([0]),
    ...     mean=np.array([8.0]),
    ...     deviation=np.array([0.5]),
    ... )
    >>> CompactProfiles.from_bytes(compact.to_bytes()).rebuilt().to_numpy().tolist()
    [[7.25, 8.125, 8.625]]
    """

    heights: Floats
    patterns: Floats
    pattern_names: tuple[tuple[str, str], ...]
    time: pd.DatetimeIndex
    pattern: Ints
    mean: Floats
    deviation: Floats

    def rebuilt(self) -> pd.DataFrame:
        """Rebuild the profiles from their patterns.

        Returns
        -------
        pandas.DataFrame
            Speeds in m/s, with a row for each time and a column for each height.
        """
        speeds = self.mean[:, None] + self.deviation[:, None] * self.patterns[self.pattern]
        return pd.DataFrame(speeds, self.time, self.heights)

    def to_bytes(self) -> bytes:
        """Pack the profiles for saving.

        Returns
        -------
        bytes
            A zip archive of ``patterns.csv`` and ``profiles.csv``. Speeds are rounded to 0.001 m/s.
        """
        patterns = pd.DataFrame(self.pattern_names, columns=["group", "shape"]).rename_axis("pattern").reset_index()
        height_columns = [f"{height:.10g}" for height in self.heights]
        patterns[height_columns] = self.patterns.round(4)
        profiles = pd.DataFrame(
            {
                "time": self.time,
                "pattern": self.pattern,
                "mean": self.mean.round(3),
                "deviation": self.deviation.round(3),
            }
        )
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, table in ((_PATTERNS_FILE, patterns), (_PROFILES_FILE, profiles)):
                # A bare ZipInfo has a fixed date, so the same profiles always give the same bytes.
                archive.writestr(zipfile.ZipInfo(name), "".join(csv_chunks(table)), zipfile.ZIP_DEFLATED)
        return packed.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        """Read saved profiles.

        Parameters
        ----------
        content : bytes
            A zip archive, as `to_bytes` gives it.

        Returns
        -------
        CompactProfiles

        Raises
        ------
        InputError
            If the archive is damaged, incomplete, of another kind, or over 200 MB when unpacked.
        """
        try:
            patterns, profiles = _unpack(content)
            return cls._from_tables(patterns, profiles)
        except _READING_ERRORS as error:
            raise InputError(
                "This is not a file of compact profiles, or it is damaged.",
                "Give the zip file as it was saved from the profiles study.",
            ) from error

    @classmethod
    def _from_tables(cls, patterns: pd.DataFrame, profiles: pd.DataFrame) -> Self:
        names = patterns[["group", "shape"]].astype(str).to_numpy()
        by_height = patterns.drop(columns=["pattern", "group", "shape"]).astype(float)
        mean, deviation = profiles[["mean", "deviation"]].to_numpy(float).T
        pattern = pd.Index(patterns["pattern"]).get_indexer(profiles["pattern"])
        time = pd.DatetimeIndex(pd.to_datetime(profiles["time"], utc=True, format="ISO8601"))

        has_all_numbers = np.isfinite([mean, deviation]).all() and np.isfinite(by_height.to_numpy()).all()
        has_unknown_pattern = pattern.min() < 0
        if not has_all_numbers or time.hasnans or has_unknown_pattern or by_height.empty:
            raise ValueError("incomplete")
        return cls(
            heights=by_height.columns.to_numpy(float),
            patterns=by_height.to_numpy(),
            pattern_names=tuple((group, shape) for group, shape in names),
            time=time,
            pattern=pattern,
            mean=mean,
            deviation=deviation,
        )


def _unpack(content: bytes) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the archive's table of patterns and its table of profiles."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked_bytes = archive.getinfo(_PATTERNS_FILE).file_size + archive.getinfo(_PROFILES_FILE).file_size
        if unpacked_bytes > _MOST_UNPACKED_BYTES:
            raise ValueError("too large")
        patterns = pd.read_csv(io.BytesIO(archive.read(_PATTERNS_FILE)))
        profiles = pd.read_csv(io.BytesIO(archive.read(_PROFILES_FILE)))
    return patterns, profiles


@dataclass(frozen=True)
class Rebuilding:
    """Rebuilt profiles beside the measured ones of the same times, both as ``[time, height]`` in m/s."""

    time: pd.DatetimeIndex
    heights: Floats
    rebuilt: Floats
    measured: Floats

    def rmse(self) -> float:
        """Return the root mean square error over all times and heights, in m/s."""
        return float(np.sqrt(np.mean((self.rebuilt - self.measured) ** 2)))

    def correlations(self) -> Floats:
        """Return Pearson's correlation over the heights of each profile; NaN for a flat one."""
        rebuilt = self.rebuilt - self.rebuilt.mean(axis=1, keepdims=True)
        measured = self.measured - self.measured.mean(axis=1, keepdims=True)
        length_product = np.linalg.norm(rebuilt, axis=1) * np.linalg.norm(measured, axis=1)
        length_product = np.where(length_product > _FLAT_LENGTH_PRODUCT, length_product, 0)
        return np.clip(arrays.divide((rebuilt * measured).sum(axis=1), length_product), -1, 1)


def compare_with_source(compact: CompactProfiles, profiles: Profiles) -> Rebuilding:
    """Return compact profiles, rebuilt, beside the very profiles that they were made from."""
    measured = pd.DataFrame(profiles.speeds, profiles.time, profiles.heights)
    return _side_by_side(compact.rebuilt(), measured)


def compare_where_shared(compact: CompactProfiles, profiles: Profiles) -> Rebuilding:
    """Return compact profiles from anywhere, rebuilt, beside those measured at the same times and heights."""
    rebuilt = compact.rebuilt()
    measured = pd.DataFrame(profiles.speeds, profiles.time, profiles.heights)
    measured = measured.reindex(rebuilt.index, columns=rebuilt.columns).dropna(axis=1, how="all")
    is_shared = measured.notna().all(axis=1).to_numpy()
    if measured.shape[1] < LEAST_HEIGHTS or not is_shared.any():
        raise InputError(
            "These compact profiles share no times, or under three heights, with the measured ones.",
            "Load them on the site and period that they came from.",
        )
    return _side_by_side(rebuilt.loc[is_shared, measured.columns], measured[is_shared])


def _side_by_side(rebuilt: pd.DataFrame, measured: pd.DataFrame) -> Rebuilding:
    return Rebuilding(rebuilt.index, rebuilt.columns.to_numpy(), rebuilt.to_numpy(), measured.to_numpy())
