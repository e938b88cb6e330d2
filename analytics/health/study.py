"""The health study, from measurements to verdict."""

from collections.abc import Sequence

import numpy as np

from analytics import lag, wording
from analytics.health import clocks, comparison, noise, outages, peers, site, verdict, yardstick
from analytics.health.comparison import Outside
from analytics.health.findings import Verdicts
from analytics.health.impact.power_curves import power_effects
from analytics.health.midas.evidence import gather_evidence
from analytics.health.offsets import Deviation, Judge
from analytics.health.options import HealthOptions
from analytics.health.result import HealthResult
from analytics.health.standing import Field, Scale
from analytics.health.wind import Wind, gather
from analytics.layout import Layout
from analytics.maths import circular
from analytics.maths.arrays import Floats
from analytics.measurements import WIND, Measurements, Quantity
from analytics.quality.flagging import ensure_flags
from analytics.reference import ReferenceNode, choose_node
from analytics.work import Progress, no_progress, part_of


def assess_health(
    measurements: Measurements,
    options: HealthOptions | None = None,
    *,
    reference: Sequence[ReferenceNode] = (),
    layout: Layout | None = None,
    progress: Progress = no_progress,
) -> HealthResult:
    """Which wind sensors are wrong, since when and by how much."""
    options = options or HealthOptions()
    progress(0.0, "Screening the data")
    measurements = ensure_flags(measurements)
    wind = gather(measurements, layout, options.timezone)
    node, why = choose_node(reference, measurements, layout) if reference else (None, "")
    outside = _on_site_time(node, wind) if node else None
    apart = peers.remoteness(wind)
    verdicts, deviations = diagnose(wind, apart, outside, options, part_of(progress, 0.1, 0.7))

    findings = verdict.ranked(verdicts.findings, options)
    status = verdict.statuses(wind, findings, verdicts)
    trusted = verdict.most_trusted(wind, status, list(deviations.values()))
    vectors = yardstick.wind_vectors(wind, verdicts.findings, apart)
    standard: yardstick.Yardstick | None
    if node:
        standard = yardstick.from_reference(wind, node, why, options.roughness_m)
    else:
        standard = yardstick.from_site(wind, vectors, verdicts.findings)
    urgent = next((name for name, (state, _) in status.items() if state != "unknown"), next(iter(status)))
    against = next((name for name in trusted if name != urgent), None)
    evidence = gather_evidence(
        vectors, standard, urgent, against, (None, None), options.window_days, options.seed, part_of(progress, 0.7, 1.0)
    )
    scores = evidence.densities.scores if evidence.densities else np.full(len(wind.sensors), np.nan)
    sensors = verdict.sensor_table(wind, status, scores, deviations[Quantity.SPEED], options)
    used, missing, flagged = np.sum([(s.rows_used, s.rows_missing, s.rows_flagged) for s in sensors], axis=0).tolist()
    notes = (
        standard.description if standard else "There is no reference and no other sensor, so there is no MPDF score.",
        *wind.notes,
        f"Used {wording.counted(used, 'reading')}; {missing:,} were missing and {flagged:,} flagged, "
        "stuck or too noisy.",
    )
    return HealthResult(
        headline=verdict.headline(status),
        sensors=sensors,
        findings=findings,
        notes=notes,
        evidence=evidence,
        days=wind.time[wind.day_edges[:-1]],
        deviations=deviations,
        options=options,
        trusted=trusted,
        vectors=vectors,
        yardstick=standard,
        power_effects=power_effects(measurements, findings),
    )


def _on_site_time(node: ReferenceNode, wind: Wind) -> Outside:
    time, step = node.measurements.time, node.measurements.step
    u, v, speed = (
        lag.interpolated(values, time, step, wind.time)
        for values in (*circular.to_components(node.speed, node.direction), node.speed)
    )
    return Outside(speed, circular.from_components(u, v)[1])


def diagnose(
    wind: Wind, apart: Floats, outside: Outside | None, options: HealthOptions, progress: Progress
) -> tuple[Verdicts, dict[Quantity, dict[str, Deviation]]]:
    """The gross faults go first, since each would disturb the finer comparisons after it."""
    progress(0.0, "Looking for gaps and stuck sensors")
    verdicts = Verdicts(outages.find_outages(wind))
    neighbours = {quantity: peers.choose_peers(wind, quantity, apart) for quantity in WIND}
    progress(0.1, "Comparing clocks")
    clocks.find_clock_offsets(wind, neighbours[Quantity.SPEED], outside, verdicts)
    for quantity in WIND:
        verdicts.findings += noise.find_noise(wind, quantity, neighbours[quantity])

    progress(0.3, "Comparing directions")
    deviations: dict[Quantity, dict[str, Deviation]] = {quantity: {} for quantity in WIND}
    scale = Scale(options.watch_degrees, options.fault_degrees, is_circular=True)
    agreed = []
    for members in peers.connected_groups(neighbours[Quantity.DIRECTION]):
        levels = comparison.compare_group(
            wind, Quantity.DIRECTION, members, neighbours[Quantity.DIRECTION], None, outside
        )
        field = Field(levels, scale, apart, _off_reference(wind, members, outside))
        deviations[Quantity.DIRECTION] |= Judge(levels, field, scale).judge(verdicts)
        agreed.append(comparison.agreed_direction(levels) + field.healthy_level()[wind.day_of_row])
    direction = circular.median(np.array(agreed) if agreed else wind.signals[Quantity.DIRECTION].clean, axis=0)
    sectors = outside.direction if outside and np.isnan(direction).all() else direction

    progress(0.65, "Comparing speeds")
    scale = Scale(options.watch_percent, options.fault_percent, is_circular=False)
    for members in peers.connected_groups(neighbours[Quantity.SPEED]):
        levels = comparison.compare_group(wind, Quantity.SPEED, members, neighbours[Quantity.SPEED], sectors, outside)
        deviations[Quantity.SPEED] |= Judge(levels, Field(levels, scale, apart, None), scale).judge(verdicts)

    if outside:
        verdicts.findings += site.shared_direction(wind, direction, outside, options.watch_degrees)
        verdicts.findings += site.shared_clock(wind, outside)
    return verdicts, deviations


def _off_reference(wind: Wind, members: list[int], outside: Outside | None) -> Floats | None:
    if outside is None:
        return None
    sample = slice(None, None, max(len(wind.time) // 5000, 1))
    return circular.median(wind.signals[Quantity.DIRECTION].clean[members, sample] - outside.direction[sample])
