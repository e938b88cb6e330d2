"""What the profile study shows."""

import numpy as np
from dash.development.base_component import Component

from analytics.maths import arrays
from analytics.profiles import ProfileResult
from analytics.profiles.compact import Rebuilding
from analytics.profiles.naming import SHAPES
from analytics.profiles.result import Group
from analytics.profiles.trees import Tree
from components.common import tables, widgets
from components.common.views import Context, Pick, Tab, Views, printing
from components.profiles import figures


def answer(result: ProfileResult, context: Context) -> Component:
    by, suggested = result.options.group_by, result.clustering.suggested_clusters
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
    needed = np.mean([group.patterns_covering(0.9) for group in result.groups])
    shares = "Each block is a cluster, coloured by its shape."
    return widgets.stack(
        widgets.cautions(result.warnings),
        widgets.card(
            None,
            widgets.columns(
                widgets.chart(
                    f"Shapes by {by}",
                    figures.shares(result),
                    shares,
                    pointer_hint="Click a bar to see its clusters.",
                    id={"focuses-chart": "shares"},
                ),
                widgets.chart(
                    "What they look like",
                    figures.mean_shapes(result),
                    "The mean profile of each shape; commoner ones are thicker. The rotor is shaded.",
                ),
                least_width=360,
            ),
            widgets.key_figures(
                (f"{len(result.profiles.time):,}", f"profiles at {len(result.profiles.heights)} heights"),
                (f"{needed:.1f}", f"patterns cover 90% of each {by}, on average"),
                (f"{suggested or result.options.clusters}", "clusters suggested" if suggested else "clusters"),
                (f"{result.reconstruction_rmse:.3f} m/s", "error of rebuilding from the patterns"),
            ),
        ),
        widgets.card(
            "What it means for the rotor",
            result.rotor_sentence,
            tables.table(rows, f"{context.site_name} shapes", {"Share (%)": 1, "Shear exponent": 2}, decimals=1),
        ),
    )


def _focus(result: ProfileResult, context: Context) -> tuple[Tree, Group]:
    pairs = zip(result.clustering.trees, result.groups, strict=True)
    return next(
        (pair for pair in pairs if str(pair[1].key) == context.picked.get("focus")),
        (result.clustering.trees[0], result.groups[0]),
    )


def _clusters(result: ProfileResult, context: Context) -> Component:
    _, group = _focus(result, context)
    rows = [
        {
            "Cluster": place + 1,
            "Shape": cluster.shape.capitalize(),
            "Profiles": cluster.profiles,
            "Share (%)": 100 * cluster.share,
            "Shear exponent": cluster.shear_exponent,
            "Hub speed (m/s)": cluster.hub_speed,
            "Rotor-equivalent speed (m/s)": cluster.rotor_speed,
            "Energy error of hub speed (%)": cluster.energy_error_percent,
            "Veer (° per 100 m)": cluster.veer,
        }
        for place, cluster in enumerate(group.clusters)
    ]
    how = "Thin lines are members, each scaled to mean 0 and deviation 1; the thick line is their pattern."
    coarse = dict.fromkeys(("Share (%)", "Energy error of hub speed (%)", "Veer (° per 100 m)"), 1)
    return widgets.stack(
        widgets.chart(f"Clusters of {group.label}", figures.members(result, group), how),
        tables.table(rows, f"{context.site_name} clusters {group.label}", coarse),
    )


def _tree(result: ProfileResult, context: Context) -> Component:
    tree, group = _focus(result, context)
    how = "Profiles that join low down are alike. The dashed line cuts the tree into its clusters."
    return widgets.columns(
        widgets.nothing_to_draw("Ward's method and two profiles: k-Shape builds no tree")
        if tree.merges is None
        else widgets.chart(f"Dendrogram of {group.label}", figures.dendrogram(tree, group), how),
        widgets.chart(
            f"Speeds of {group.label}", figures.envelope(result, tree), "The range of the profiles that were used."
        ),
    )


def _compared(result: ProfileResult, _: Context) -> Component:
    how = "The patterns that cover 90% of each group, faster to the right; commoner ones are thicker."
    enough = "The suggestion is the last number that lowers the error by 5% or more."
    return widgets.stack(
        widgets.chart("Patterns side by side", figures.patterns_compared(result), how),
        widgets.columns(
            widgets.chart(
                "Patterns needed", figures.coverage(result), "Where more are needed, the wind is more varied."
            ),
            widgets.chart("How many clusters?", figures.error_by_clusters(result), enough)
            if result.clustering.suggested_clusters
            else None,
        ),
    )


def _laws(result: ProfileResult, context: Context) -> Component:
    _, group = _focus(result, context)
    power, log, harris = (result.laws[key] for key in figures.LAWS)
    errors = [
        {
            "Cluster": place + 1,
            "Shape": cluster.shape.capitalize(),
            **{f"{name} RMSE (m/s)": result.laws[key].rmse[cluster.number] for key, name in figures.LAWS.items()},
        }
        for place, cluster in enumerate(group.clusters)
    ]
    parameters = [
        {
            "Cluster": place + 1,
            "Power law exponent": power.parameters["exponent"][cluster.number],
            "Log law u* (m/s)": log.parameters["friction_speed"][cluster.number],
            "Log law z0 (m)": log.parameters["roughness_m"][cluster.number],
            "Deaves-Harris u* (m/s)": harris.parameters["friction_speed"][cluster.number],
            "Deaves-Harris z0 (m)": harris.parameters["roughness_m"][cluster.number],
        }
        for place, cluster in enumerate(group.clusters)
    ]
    how = "Dots are each cluster's mean speeds. Where a law cannot follow them, its parameters are left empty."
    in_powers_of_ten = {heading: -1 for heading in parameters[0] if "z0" in heading}
    return widgets.stack(
        widgets.chart(f"Laws fitted to {group.label}", figures.laws(result, group), how),
        tables.table(errors, f"{context.site_name} law errors {group.label}", decimals=3),
        tables.table(parameters, f"{context.site_name} law parameters {group.label}", in_powers_of_ten, decimals=3),
    )


def _shear(result: ProfileResult, _: Context) -> Component:
    how = "The median and the middle half. Positive means that the wind turns clockwise with height."
    return widgets.columns(
        widgets.chart(
            "Shear exponent", figures.shear(result), "Of the mean profile. Darker means more gain with height."
        ),
        widgets.chart("Veer", figures.veer(result), how)
        if np.isfinite(result.clustering.veer).any()
        else widgets.nothing_to_draw("directions at two heights to show veer"),
    )


def rebuilding_charts(rebuilding: Rebuilding) -> Component:
    return widgets.stack(
        widgets.key_figures(
            (f"{len(rebuilding.time):,}", "profiles rebuilt"),
            (f"{rebuilding.rmse:.3f} m/s", "RMSE at the measured heights"),
            (f"{arrays.median(rebuilding.correlations):.3f}", "median correlation"),
        ),
        widgets.chart("Rebuilt against measured", figures.rebuilt(rebuilding), "From a poor match to a good one."),
        widgets.chart(
            "Correlations",
            figures.correlations(rebuilding),
            "Near 1, the pattern has the profile's shape. The first bar also holds all that are lower.",
        ),
    )


def _compact(result: ProfileResult, context: Context) -> Component:
    about = (
        f"Each profile is kept as three numbers instead of {len(result.profiles.heights)}: its mean, its deviation "
        "and its pattern. To check a saved file, load it under the options."
    )
    return widgets.stack(
        widgets.quiet([about, " ", context.download("Compact profiles", "compact-profiles.zip")]),
        rebuilding_charts(result.rebuilding()),
    )


VIEWS = Views(
    "Vertical profiles",
    answer,
    tabs={
        "clusters": Tab("Clusters", _clusters, ("focus",)),
        "tree": Tab("Tree and speeds", _tree, ("focus",)),
        "compared": Tab("Compared", _compared),
        "laws": Tab("Laws", _laws, ("focus",)),
        "shear": Tab("Shear and veer", _shear),
        "compact": Tab("Compact storage", _compact),
    },
    picks={"focus": Pick("Group", "The first", lambda result: {str(g.key): g.label for g in result.groups})},
    in_report=printing("clusters", "shear"),
)
