"""The answer and the tabs of the profile study, for its page and for the report."""

import numpy as np
from dash.development.base_component import Component

from analytics.maths import arrays
from analytics.profiles import ProfileResult
from analytics.profiles.clustering.trees import Tree
from analytics.profiles.compact import Rebuilding
from analytics.profiles.interpretation.naming import SHAPES
from analytics.profiles.interpretation.summary import Group
from components.common import tables, widgets
from components.common.views import Context, Pick, Tab, Views, printing
from components.profiles import compact_figures, group_figures, overview_figures
from components.profiles.style import LAW_NAMES

#: A table shows a column with this number of decimals in powers of ten.
_IN_POWERS_OF_TEN = -1


def answer(result: ProfileResult, context: Context) -> Component:
    """Show which shapes occur when, and what they mean for the rotor."""
    shares = widgets.chart(
        f"Shapes by {result.options.group_by}",
        overview_figures.shares(result),
        "Each block is a cluster, coloured by its shape.",
        pointer_hint="Click a bar to see its clusters.",
        id={"focuses-chart": "shares"},
    )
    mean_shapes = widgets.chart(
        "What they look like",
        overview_figures.mean_shapes(result),
        "The mean profile of each shape; commoner ones are thicker. The rotor is shaded.",
    )
    return widgets.stack(
        widgets.cautions(result.warnings),
        widgets.card(None, widgets.columns(shares, mean_shapes, least_width=360), _key_figures(result)),
        widgets.card("What it means for the rotor", result.rotor_sentence, _shapes_table(result, context)),
    )


def _key_figures(result: ProfileResult) -> Component:
    patterns_needed = np.mean([group.patterns_covering(0.9) for group in result.groups])
    if result.clustering.suggested_clusters:
        clusters = (f"{result.clustering.suggested_clusters}", "clusters suggested")
    else:
        clusters = (f"{result.options.clusters}", "clusters")
    return widgets.key_figures(
        (f"{len(result.profiles.time):,}", f"profiles at {len(result.profiles.heights)} heights"),
        (f"{patterns_needed:.1f}", f"patterns cover 90% of each {result.options.group_by}, on average"),
        clusters,
        (f"{result.reconstruction_rmse:.3f} m/s", "error of rebuilding from the patterns"),
    )


def _shapes_table(result: ProfileResult, context: Context) -> Component:
    rows = [
        {
            "Shape": shape.name.capitalize(),
            "Means": SHAPES[shape.name],
            "Share (%)": 100 * shape.share,
            "Commonest": shape.commonest_in,
            "Shear exponent": shape.shear_exponent,
            "Energy error of hub speed (%)": shape.energy_error_percent,
        }
        for shape in result.shapes
    ]
    return tables.table(rows, f"{context.site_name} shapes", {"Share (%)": 1, "Shear exponent": 2}, decimals=1)


def _group_choices(result: ProfileResult) -> dict[str, str]:
    return {str(group.key): group.label for group in result.groups}


def _picked_group(result: ProfileResult, context: Context) -> tuple[Tree, Group]:
    """Return the tree and the summary of the group that the user has picked, or else of the first."""
    trees = result.clustering.trees
    for tree, group in zip(trees, result.groups, strict=True):
        if str(group.key) == context.picked.get("focus"):
            return tree, group
    return trees[0], result.groups[0]


def _clusters_tab(result: ProfileResult, context: Context) -> Component:
    _, group = _picked_group(result, context)
    rows = [
        {
            "Cluster": rank,
            "Shape": cluster.shape.capitalize(),
            "Profiles": cluster.profiles,
            "Share (%)": 100 * cluster.share,
            "Shear exponent": cluster.shear_exponent,
            "Hub speed (m/s)": cluster.hub_speed,
            "Rotor-equivalent speed (m/s)": cluster.rotor_speed,
            "Energy error of hub speed (%)": cluster.energy_error_percent,
            "Veer (° per 100 m)": cluster.veer,
        }
        for rank, cluster in enumerate(group.clusters, start=1)
    ]
    decimals = {"Share (%)": 1, "Energy error of hub speed (%)": 1, "Veer (° per 100 m)": 1}
    return widgets.stack(
        widgets.chart(
            f"Clusters of {group.label}",
            group_figures.members(result, group),
            "Thin lines are members, each scaled to mean 0 and deviation 1; the thick line is their pattern.",
        ),
        tables.table(rows, f"{context.site_name} clusters {group.label}", decimals),
    )


def _tree_tab(result: ProfileResult, context: Context) -> Component:
    tree, group = _picked_group(result, context)
    if tree.merges is None:
        dendrogram = widgets.nothing_to_draw("Ward's method and two profiles: k-Shape builds no tree")
    else:
        dendrogram = widgets.chart(
            f"Dendrogram of {group.label}",
            group_figures.dendrogram(tree, group),
            "Profiles that join low down are alike. The dashed line cuts the tree into its clusters.",
        )
    speeds = widgets.chart(
        f"Speeds of {group.label}", group_figures.speed_range(result, tree), "The range of the profiles that were used."
    )
    return widgets.columns(dendrogram, speeds)


def _compared_tab(result: ProfileResult, _: Context) -> Component:
    patterns = widgets.chart(
        "Patterns side by side",
        overview_figures.patterns_compared(result),
        "The patterns that cover 90% of each group, faster to the right; commoner ones are thicker.",
    )
    patterns_needed = widgets.chart(
        "Patterns needed", overview_figures.patterns_needed(result), "Where more are needed, the wind is more varied."
    )
    suggestion = None
    if result.clustering.suggested_clusters:
        suggestion = widgets.chart(
            "How many clusters?",
            overview_figures.error_by_clusters(result),
            "The suggestion is the last number that lowers the error by 5% or more.",
        )
    return widgets.stack(patterns, widgets.columns(patterns_needed, suggestion))


def _laws_tab(result: ProfileResult, context: Context) -> Component:
    _, group = _picked_group(result, context)
    return widgets.stack(
        widgets.chart(
            f"Laws fitted to {group.label}",
            group_figures.laws(result, group),
            "Dots are each cluster's mean speeds. Where a law cannot follow them, its parameters are left empty.",
        ),
        _law_errors_table(result, group, context),
        _law_parameters_table(result, group, context),
    )


def _law_errors_table(result: ProfileResult, group: Group, context: Context) -> Component:
    rows = []
    for rank, cluster in enumerate(group.clusters, start=1):
        errors = {f"{name} RMSE (m/s)": result.laws[law].rmse[cluster.number] for law, name in LAW_NAMES.items()}
        rows.append({"Cluster": rank, "Shape": cluster.shape.capitalize(), **errors})
    return tables.table(rows, f"{context.site_name} law errors {group.label}", decimals=3)


def _law_parameters_table(result: ProfileResult, group: Group, context: Context) -> Component:
    power_law = result.laws["power_law"].parameters
    log_law = result.laws["log_law"].parameters
    deaves_harris = result.laws["deaves_harris"].parameters
    rows = [
        {
            "Cluster": rank,
            "Power law exponent": power_law["exponent"][cluster.number],
            "Log law u* (m/s)": log_law["friction_speed"][cluster.number],
            "Log law z0 (m)": log_law["roughness_m"][cluster.number],
            "Deaves-Harris u* (m/s)": deaves_harris["friction_speed"][cluster.number],
            "Deaves-Harris z0 (m)": deaves_harris["roughness_m"][cluster.number],
        }
        for rank, cluster in enumerate(group.clusters, start=1)
    ]
    roughness_formats = {"Log law z0 (m)": _IN_POWERS_OF_TEN, "Deaves-Harris z0 (m)": _IN_POWERS_OF_TEN}
    return tables.table(rows, f"{context.site_name} law parameters {group.label}", roughness_formats, decimals=3)


def _shear_tab(result: ProfileResult, _: Context) -> Component:
    shear = widgets.chart(
        "Shear exponent", overview_figures.shear(result), "Of the mean profile. Darker means more gain with height."
    )
    if np.isfinite(result.clustering.veer).any():
        veer = widgets.chart(
            "Veer",
            overview_figures.veer(result),
            "The median and the middle half. Positive means that the wind turns clockwise with height.",
        )
    else:
        veer = widgets.nothing_to_draw("directions at two heights to show veer")
    return widgets.columns(shear, veer)


def rebuilding_charts(rebuilding: Rebuilding) -> Component:
    """Show how well compact profiles match the measured ones."""
    return widgets.stack(
        widgets.key_figures(
            (f"{len(rebuilding.time):,}", "profiles rebuilt"),
            (f"{rebuilding.rmse():.3f} m/s", "RMSE at the measured heights"),
            (f"{arrays.median(rebuilding.correlations()):.3f}", "median correlation"),
        ),
        widgets.chart(
            "Rebuilt against measured", compact_figures.examples(rebuilding), "From a poor match to a good one."
        ),
        widgets.chart(
            "Correlations",
            compact_figures.correlation_histogram(rebuilding),
            "Near 1, the pattern has the profile's shape. The first bar also holds all that are lower.",
        ),
    )


def _compact_tab(result: ProfileResult, context: Context) -> Component:
    explanation = (
        f"Each profile is kept as three numbers instead of {len(result.profiles.heights)}: its mean, its deviation "
        "and its pattern. To check a saved file, load it under the options."
    )
    return widgets.stack(
        widgets.quiet([explanation, " ", context.download("Compact profiles", "compact-profiles.zip")]),
        rebuilding_charts(result.rebuilding()),
    )


VIEWS = Views(
    "Vertical profiles",
    answer,
    tabs={
        "clusters": Tab("Clusters", _clusters_tab, ("focus",)),
        "tree": Tab("Tree and speeds", _tree_tab, ("focus",)),
        "compared": Tab("Compared", _compared_tab),
        "laws": Tab("Laws", _laws_tab, ("focus",)),
        "shear": Tab("Shear and veer", _shear_tab),
        "compact": Tab("Compact storage", _compact_tab),
    },
    picks={"focus": Pick("Group", "The first", _group_choices)},
    in_report=printing("clusters", "shear"),
)
