"""What the results of all the studies have in common."""

from collections.abc import Mapping, Sequence
from typing import Protocol

import pandas as pd


class StudyResult(Protocol):
    """What a page, the report and the command line read from any study's result."""

    @property
    def headline(self) -> str:
        """The answer in a sentence or two."""

    @property
    def notes(self) -> Sequence[str]:
        """Sentences on how the answer was reached."""

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """The start and end of the measurements that were studied."""

    def to_dict(self) -> Mapping[str, object]:
        """Return the result as plain values, which the study's command prints as JSON."""
