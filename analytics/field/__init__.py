"""Wind field: the wind across the farm, also where a sensor has failed."""

from analytics.field.kalman import turbine_share
from analytics.field.options import FieldOptions
from analytics.field.result import FieldResult
from analytics.field.study import estimate_field

__all__ = ["FieldOptions", "FieldResult", "estimate_field", "turbine_share"]
