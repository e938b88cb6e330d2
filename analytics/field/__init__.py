"""Wind field: the wind across the farm, also where a sensor has failed.

``study`` runs the stages in this order, for speed and then for direction:

1. ``farm`` gathers the healthy ``readings`` on one time axis, with the turbines' positions.
2. ``tuning`` chooses a model on the first half of the period, and scores it on the second.
3. ``model`` then learns from the whole period: each turbine's bias, the field, and the virtual sensors.
4. ``summary`` works out how much was replaced, and the speed deficits.
5. ``wording`` makes the headline and the notes from those numbers.

``result`` holds the outcome. A farm's time series are large, so ``series`` works them out only when they are asked
for. ``export`` gives the JSON.

Throughout, a turbine is any named position: also a mast, or a position in the layout that has no data.
"""

from analytics.field.model.kalman import turbine_share
from analytics.field.options import FieldOptions
from analytics.field.result import FieldResult
from analytics.field.study import estimate_field

__all__ = ["FieldOptions", "FieldResult", "estimate_field", "turbine_share"]
