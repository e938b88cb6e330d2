"""The sentences of the profile study. They are made last, from its numbers, and nothing reads them back."""

import numpy as np

from analytics.profiles.clustering.trees import LARGEST_GROUP, Tree
from analytics.profiles.interpretation.rotor import Rotor
from analytics.profiles.interpretation.summary import Group, Shape, peak_group
from analytics.profiles.options import ProfileOptions
from analytics.profiles.selection import LEAST_HEIGHTS, UNNAMED, Profiles, describe_left_out
from analytics.wording import counted, listed

_BEFORE_GROUP_LABEL = {"hour": "at", "month": "in", "sector": "in wind from"}
#: A rarer shape is not named as the worst for the rotor, since it costs little. A judgement.
_LEAST_SHARE_TO_NAME = 0.02
#: A rotor that reaches no further than this beyond the measured heights gets no warning: heights are often rounded.
_REACH_TOLERANCE_M = 0.5
#: With fewer profiles to a cluster, a group gets a warning. A judgement.
_LEAST_PROFILES_TO_A_CLUSTER = 3


def headline(shapes: tuple[Shape, ...], groups: tuple[Group, ...], group_by: str) -> str:
    """Name the commonest shape and, of the others, the one whose share differs most between the groups."""
    commonest, *others = shapes
    first_sentence = f"{commonest.name.capitalize()} is the commonest shape ({commonest.share:.0%})."
    if not others or len(groups) < 2:
        return first_sentence
    most_varying = max(others, key=lambda shape: np.ptp([group.share_of(shape.name) for group in groups]))
    peak = peak_group(groups, most_varying.name)
    return (
        f"{first_sentence} {most_varying.name.capitalize()} peaks {_BEFORE_GROUP_LABEL[group_by]} {peak.label} "
        f"({peak.share_of(most_varying.name):.0%})."
    )


def rotor_sentence(rotor: Rotor, energy_error_percent: float, shapes: tuple[Shape, ...]) -> str:
    """Say how far hub speed alone misjudges the energy, overall and for the worst shape."""
    common_shapes = [shape for shape in shapes if shape.share >= _LEAST_SHARE_TO_NAME]
    worst = max(common_shapes, key=lambda shape: abs(shape.energy_error_percent))
    verb = "overstates" if energy_error_percent > 0 else "understates"
    return (
        f"For a {rotor.diameter_m:.4g} m rotor at {rotor.hub_height_m:.4g} m, hub speed alone "
        f"{verb} the energy by {abs(energy_error_percent):.1f}%. Among the shapes it "
        f"errs most for {worst.name}: {worst.energy_error_percent:+.1f}%."
    )


def warnings(profiles: Profiles, groups: tuple[Group, ...], rotor: Rotor, options: ProfileOptions) -> tuple[str, ...]:
    """Give the reasons to distrust the result."""
    heights = profiles.heights
    sentences = []
    if len(heights) == LEAST_HEIGHTS:
        sentences.append("With three heights a profile can bend only once, so jets and dips are uncertain.")

    lowest_tip, highest_tip = rotor.tips
    if lowest_tip < heights[0] - _REACH_TOLERANCE_M or highest_tip > heights[-1] + _REACH_TOLERANCE_M:
        sentences.append(
            f"The rotor sweeps {lowest_tip:g} to {highest_tip:g} m, and the profiles cover {heights[0]:g} to "
            f"{heights[-1]:g} m. The rest is extrapolated."
        )

    least_profiles = _LEAST_PROFILES_TO_A_CLUSTER * options.clusters
    small_groups = [group.label for group in groups if group.profiles < least_profiles]
    if small_groups:
        sentences.append(
            f"There are under three profiles to a cluster for {listed(small_groups)}, so those clusters say "
            "little. Use fewer clusters or a longer period."
        )
    return tuple(sentences)


def notes(profiles: Profiles, trees: list[Tree], rotor: Rotor, options: ProfileOptions) -> tuple[str, ...]:
    """Say which data was used, and what was assumed."""
    sentences = _selection_notes(profiles, options)
    sampled_groups = [tree.label for tree in trees if tree.is_sampled]
    if sampled_groups:
        sentences.append(
            f"For {listed(sampled_groups)}, a seeded sample of {LARGEST_GROUP[options.method]:,} profiles was "
            "clustered, and each other profile joined the sampled one most like it."
        )
    if rotor.is_guess:
        sentences.append("The rotor is a guess from the measured heights. Give the hub height and diameter of yours.")
    return tuple(sentences)


def _selection_notes(profiles: Profiles, options: ProfileOptions) -> list[str]:
    heights = profiles.heights
    without_direction = profiles.left_out.get("no_direction", 0)
    selected = counted(len(profiles.time) + without_direction, "profile")
    source = "" if profiles.instrument == UNNAMED else f" of the {profiles.instrument} instrument"
    sentences = [
        f"Used {selected} at {len(heights)} heights{source}, from {heights[0]:g} to {heights[-1]:g} m. "
        f"Left out: {describe_left_out(profiles.left_out, options.min_speed)}."
    ]
    if profiles.unused_heights and not options.heights:
        unused = listed([f"{height:g} m" for height in profiles.unused_heights], 12)
        sentences.append(f"Heights left out, as too often missing or too many: {unused}.")
    if without_direction:
        sentences.append(f"Of those, {without_direction:,} have no direction and are in no sector.")
    return sentences
