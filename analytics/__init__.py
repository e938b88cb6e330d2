"""Wind measurement analytics: a plain library, with no web framework and no storage.

Data runs one way. ``io`` reads files into ``Measurements``, ``quality`` flags the suspect values, and a study
(``health``, ``profiles``, ``rooftop``, ``events`` or ``field``) turns measurements and options into a frozen result.
``samples`` simulates data to try them on, and ``maths`` holds the numerical routines that they share.

The modules beside this one are what all of those have in common:

- the data model: ``measurements``, ``layout`` and ``reference``;
- time: ``clock`` for zones and periods, and ``lag`` for comparing two clocks;
- what a study takes and raises: ``options`` and ``errors``;
- what it puts out: ``result`` for what every result has, ``wording`` for sentences, and ``export`` for CSV and JSON;
- how it runs: ``work``, for threads and progress reports.

The public API is what this package and its sub-packages list in ``__all__``.
"""

# Every command imports this package, so nothing imported here may load numba, SciPy or scikit-learn.
from analytics.errors import InputError
from analytics.layout import Layout, Position
from analytics.measurements import Channel, FlaggedPeriod, Measurements, Quantity
from analytics.reference import ReferenceNode

__all__ = ["Channel", "FlaggedPeriod", "InputError", "Layout", "Measurements", "Position", "Quantity", "ReferenceNode"]
