"""The sensors that are compared with each other in one quantity."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from analytics.health.changes.scale import Scale
from analytics.health.screening.pipeline import Screening
from analytics.health.sensors.peers import Peers, connected_groups
from analytics.health.sensors.signals import CleanWind, Sensor, SiteSignals
from analytics.maths.arrays import Floats, Mask

#: Two sensors of a group, the lower index first unless stated otherwise.
Pair = tuple[int, int]

#: Sensors whose heights differ by no more than this share stand in the same wind, and show no shear between them.
SAME_HEIGHT_SHARE = 0.05


@dataclass(frozen=True)
class PeerGroup:
    """Sensors that are linked through their peers. Every sensor but the first has a peer that comes before it."""

    site: SiteSignals
    clean: CleanWind
    scale: Scale
    members: list[int]
    """Each sensor's index in the site."""
    peers: list[list[int]]
    """Each sensor's peers, nearest first."""
    remoteness: Floats
    readings: Floats
    """For each sensor and row: degrees, or 100 times the log of the speed. The difference of two is a level."""

    @property
    def size(self) -> int:
        return len(self.members)

    @cached_property
    def sensors(self) -> list[Sensor]:
        return [self.site.sensors[member] for member in self.members]

    @cached_property
    def pairs(self) -> list[Pair]:
        return [(sensor, peer) for sensor, peers in enumerate(self.peers) for peer in peers if sensor < peer]

    @cached_property
    def log_heights(self) -> Floats | None:
        """The log of each height in metres, for sensors one above another; None for turbines or an unknown height."""
        if any(sensor.is_turbine or not sensor.height_m for sensor in self.sensors):
            return None
        return np.log([sensor.height_m or np.nan for sensor in self.sensors])

    def parked(self, sensor: int) -> Mask:
        """The rows in which a sensor's turbine produced nothing."""
        return self.site.parked[self.members[sensor]]


def make_groups(
    site: SiteSignals, screening: Screening, scale: Scale, readings: Floats, peers: Peers
) -> list[PeerGroup]:
    """The groups that the peers form. ``readings`` and ``peers`` go by the sensors' indices in the site."""
    groups = []
    for members in connected_groups(peers):
        peers_in_group = [[members.index(peer) for peer in peers[member]] for member in members]
        remoteness = screening.remoteness[np.ix_(members, members)]
        groups.append(PeerGroup(site, screening.clean, scale, members, peers_in_group, remoteness, readings[members]))
    return groups


def pairs_at_different_heights(log_heights: Floats) -> list[Pair]:
    """The pairs that are far enough apart in height to show shear or veer."""
    pairs = combinations(range(len(log_heights)), 2)
    return [(one, other) for one, other in pairs if abs(log_heights[one] - log_heights[other]) > SAME_HEIGHT_SHARE]
