"""Vertical profiles: which shapes occur at which hours, and what they mean for a rotor."""

from analytics.profiles.compact import CompactProfiles
from analytics.profiles.options import ProfileOptions
from analytics.profiles.result import ProfileResult
from analytics.profiles.study import cluster_profiles

__all__ = ["CompactProfiles", "ProfileOptions", "ProfileResult", "cluster_profiles"]
