"""The first stage: the roof's measurements beside the long-term reference.

``hours`` gives each time of the reference its measurement. It asks ``nodes`` which node to calibrate against, and
``free_wind`` how that node's speed relates to the wind that the ground does not slow.
"""
