"""The model of the wind across a farm, for one quantity.

``bias`` takes out each turbine's steady difference from the farm. ``polynomial`` follows what is left as a polynomial
of position, with the regressors and sub-farms of ``geometry`` and the filter of ``kalman``. ``virtual_sensors`` turns
that field back into what one turbine would have read. ``own_filter`` is a baseline to compare them with.
"""
