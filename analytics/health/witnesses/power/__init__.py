"""A turbine's power as a witness.

``rotor_wind`` turns power into the wind that it implies. ``comparison`` sets the cup against that, and each turbine's
rotor wind against its peers'. ``static_yaw`` sets power against the vane's angle, as evidence only.
"""
