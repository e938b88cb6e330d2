"""Which nodes of the reanalysis to use, and which of them to calibrate against."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.maths import skill
from analytics.maths.arrays import Floats
from analytics.measurements import Measurements
from analytics.reference import ReferenceNode, require_overlap

# The ROSEO paper uses nine grid points round the site.
_MOST_NODES = 9
# A node must overlap the measurements by this share of the longest overlap of any node. It is a judgement.
_LEAST_SHARE_OF_OVERLAP = 0.5


@dataclass(frozen=True)
class NodeRanking:
    """The nodes to use, and how they were ranked."""

    nodes: tuple[ReferenceNode, ...]
    """Best first. The speed is calibrated against the first; all help to predict the direction."""
    candidates: int
    """How many nodes overlap the measurements enough to be ranked."""
    nearest_km: float | None
    """The distance to the first; None where the ranking is by correlation."""


def rank_nodes(
    nodes: Sequence[ReferenceNode],
    measured_speeds: Sequence[Floats],
    measurements: Measurements,
    position: tuple[float, float] | None,
) -> NodeRanking:
    """Return the nodes nearest first or, unless all of them and the site have coordinates, best correlated first.

    ``measured_speeds`` holds, for each node, the roof's speed at that node's times.
    """
    skills = [skill.compare(node.speed, measured) for node, measured in zip(nodes, measured_speeds, strict=True)]
    longest_overlap = max(node_skill.rows for node_skill in skills)
    if not longest_overlap:
        require_overlap(nodes[0].measurements, measurements, nodes[0].name)

    candidates = []
    correlations = []
    for node, node_skill in zip(nodes, skills, strict=True):
        if node_skill.rows >= _LEAST_SHARE_OF_OVERLAP * longest_overlap:
            candidates.append(node)
            correlations.append(node_skill.correlation)

    distances = [node.distance_km(position) for node in candidates]
    known_distances = [distance for distance in distances if distance is not None]
    if len(known_distances) == len(candidates):
        order = np.argsort(known_distances)
        nearest_km = min(known_distances)
    else:
        order = np.argsort(np.negative(correlations))
        nearest_km = None
    return NodeRanking(tuple(candidates[index] for index in order[:_MOST_NODES]), len(candidates), nearest_km)
