"""The wind field's result."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.field import series
from analytics.field.export import result_as_dict
from analytics.field.farm import Farm
from analytics.field.options import FieldOptions
from analytics.field.summary import FittedQuantity
from analytics.field.tuning.validation import METHODS
from analytics.maths.arrays import Floats
from analytics.measurements import Quantity


@dataclass(frozen=True, kw_only=True)
class FieldResult:
    """What `estimate_field` found. Its time series are large, so the methods work them out when they are called.

    Of the attributes, ``degree``, ``headline`` and ``notes`` are public. The rest serve the pages and may change.

    Attributes
    ----------
    degree : int
        Of the polynomial that was chosen for speed, or for direction if there is no speed: 0, 1 or 2.
    headline : str
        The error to expect of a virtual sensor, in a sentence.
    notes : tuple of str
        Which data was used, and how the model was checked.
    warnings : tuple of str
        Reasons to distrust the result.
    options : FieldOptions
        Those that this result is for.
    span : tuple of pandas.Timestamp
        The start and end of the record.
    scored_from : pandas.Timestamp
        The model was tuned on the data before this time, and scored on the rest.
    farm : Farm
        The turbines and their readings.
    estimated : dict of Quantity to FittedQuantity
        The model and its scores for speed, for direction, or for both in that order.
    deficits : numpy.ndarray or None
        ``[turbine, sector]``: percent by which the mean speed is below that of the sector's windiest turbines. None
        without speed.
    """

    degree: int
    headline: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    options: FieldOptions
    span: tuple[pd.Timestamp, pd.Timestamp]
    scored_from: pd.Timestamp
    farm: Farm
    estimated: dict[Quantity, FittedQuantity]
    deficits: Floats | None

    def rmse(self, quantity: Quantity) -> dict[str, float]:
        """Return each method's error in m/s or degrees; all NaN for a quantity that was not estimated."""
        if quantity not in self.estimated:
            return dict.fromkeys(METHODS, np.nan)
        return dict(self.estimated[quantity].scores.rmse)

    def virtual(self, name: str) -> pd.DataFrame:
        """Return one turbine at all times as the others see it. `series.virtual_series` lists the columns."""
        return series.virtual_series(self.farm, self.estimated, name)

    def repaired(self, name: str | None = None) -> pd.DataFrame:
        """Give series that are measured where the sensor was healthy, and estimated elsewhere.

        Parameters
        ----------
        name : str, optional
            Of one turbine. By default, all are given.

        Returns
        -------
        pandas.DataFrame
            A column ``time`` in UTC, and three columns for each turbine's speed and direction: the value in m/s or
            degrees, its source (``measured``, ``estimated`` or ``missing``), and the uncertainty of an estimate as
            one standard deviation. When no turbine reported, the value stays missing.

        Raises
        ------
        InputError
            If there is no turbine of that name.
        """
        return series.repaired_series(self.farm, self.estimated, name)

    def at(self, east_m: float, north_m: float) -> pd.DataFrame:
        """Give the field at any position, without any turbine's bias.

        Parameters
        ----------
        east_m, north_m : float
            The position in the layout's coordinates, in m. A layout in degrees has its middle as the origin. Without
            a layout, the field is the same everywhere.

        Returns
        -------
        pandas.DataFrame
            By time, ``speed`` in m/s and ``direction`` in degrees, as far as each was estimated. NaN when no turbine
            reported.
        """
        return series.field_at_point(self.farm, self.estimated, east_m, north_m)

    def to_dict(self) -> dict[str, object]:
        """Give the result as ``anemoscope field --json`` does.

        Returns
        -------
        dict
            With the keys that docs/commands.md lists.
        """
        return result_as_dict(self)
