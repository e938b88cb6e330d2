"""True north. The direction at which a turbine's output dips behind its neighbour is their bearing on the map.

``wake_pairs`` gives each pair of neighbours' output ratio by direction. ``wakes`` finds from their dips how far the
site's direction is from true, through time. ``northing`` turns that, or else the reference, into each sensor's error.
"""
