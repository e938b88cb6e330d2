"""Vertical profiles: which shapes occur at which hours, and what they mean for a rotor.

``study`` runs the stages in this order:

1. ``selection`` takes complete profiles from the record.
2. ``curves`` interpolates and normalises them.
3. ``clustering`` builds a tree of similar shapes for each hour, month or sector. This is the slow part.
4. ``interpretation`` names the clusters, fits laws to them, and works out what they mean for the rotor.
5. ``wording`` makes the headline and the notes from those numbers.

``result`` holds the outcome, and repeats steps 4 and 5 for other quick options. ``compact`` and ``export`` give it as
a zip file and as JSON.
"""

from analytics.profiles.compact import CompactProfiles
from analytics.profiles.options import ProfileOptions
from analytics.profiles.result import ProfileResult
from analytics.profiles.study import cluster_profiles

__all__ = ["CompactProfiles", "ProfileOptions", "ProfileResult", "cluster_profiles"]
