"""The health study, from measurements to verdict: each stage's values go into the next."""

import math
from collections.abc import Sequence

from analytics.health.changes.scale import Scale
from analytics.health.diagnosis.status import SensorStatus
from analytics.health.diagnosis.verdict import Verdict, diagnose
from analytics.health.findings import SensorHealth
from analytics.health.impact.power_curves import power_effects
from analytics.health.midas.evidence import Evidence, EvidenceRequest, gather_evidence
from analytics.health.midas.reference import ScoringReference, from_reanalysis, from_site
from analytics.health.midas.vectors import wind_vectors
from analytics.health.options import HealthOptions
from analytics.health.result import HealthResult
from analytics.health.screening.pipeline import Screening, screen
from analytics.health.sensors.gathering import gather_signals
from analytics.health.sensors.reference import ReferenceWind, reference_wind
from analytics.health.sensors.signals import SiteSignals
from analytics.health.sentences import summary
from analytics.health.sentences.findings import describe
from analytics.health.witnesses.peers.comparison import compare_directions, compare_speeds
from analytics.health.witnesses.reference import compare_site_direction
from analytics.health.witnesses.witness import Residual, Witness
from analytics.layout import Layout
from analytics.measurements import Measurements, Quantity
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
    """Find which wind sensors are wrong, since when and by how much.

    Gaps, stuck or iced sensors, wrong clocks and noise are screened out first. Each sensor is then compared with its
    peers day by day, with wakes and terrain taken out. docs/health.md gives the method and its limits.

    Parameters
    ----------
    measurements : Measurements
        Wind speed (m/s), direction (degrees) or both, with rows at most 6 hours apart. It takes three comparable
        sensors to tell which is wrong. Power (kW) shows when a turbine was parked. The default quality flags are
        applied unless the measurements have flags already.
    options : HealthOptions, optional
        The thresholds, and the site's time zone.
    reference : sequence of ReferenceNode, optional
        A reanalysis. It shows errors that all sensors share, and can decide between two that disagree.
    layout : Layout, optional
        The turbines' positions and hub heights. Without it, peers are chosen by correlation.
    progress : callable, optional
        Called with the share of the work that is done, from 0 to 1, and what comes next.

    Returns
    -------
    HealthResult
        Each sensor's status, and the findings.

    Raises
    ------
    InputError
        If there is no wind speed or direction, the rows are too far apart, the record is too large, or the reference
        does not overlap it.

    References
    ----------
    The evidence, though not the verdict, follows *MIDAS: A Benchmarking Multi-Criteria Method for the Identification
    of Defective Anemometers in Wind Farms*, Energies 12(1), 28.

    Examples
    --------
    A simulated farm, in which one vane is turned by 20° halfway through:

    >>> from analytics.samples import simulate_farm, with_fault
    >>> farm = simulate_farm(turbines=4, rows=4000)
    >>> faulty = with_fault(farm.measurements, "T02", "direction_offset", 20, start="2016-11-15")
    >>> result = assess_health(faulty, layout=farm.layout)
    >>> result.headline
    '1 of 4 sensors shows a fault: T02.'
    >>> (finding,) = result.findings
    >>> finding.kind, abs(finding.step - 20) < 1, finding.end
    ('direction_offset', True, None)
    """
    options = options or HealthOptions()
    progress(0.0, "Screening the data")
    measurements = ensure_flags(measurements)
    site = gather_signals(measurements, layout)
    node, chosen_as = choose_node(reference, measurements, layout) if reference else (None, "")
    node_wind = reference_wind(node, site) if node else None

    screening = screen(site, node_wind, part_of(progress, 0.1, 0.28))
    witnesses = hear_witnesses(site, screening, node_wind, options, part_of(progress, 0.28, 0.7))
    verdict = diagnose(site, screening, witnesses, options)

    vectors = wind_vectors(site, verdict.detections, screening.remoteness)
    scored_against: ScoringReference | None
    if node:
        scored_against = from_reanalysis(site, node, chosen_as, options.roughness_m)
    else:
        scored_against = from_site(site, vectors, verdict.detections)
    evidence = gather_evidence(vectors, scored_against, _first_request(verdict), options, part_of(progress, 0.7, 1.0))

    findings = tuple(describe(detection, options.timezone) for detection in verdict.detections)
    return HealthResult(
        headline=summary.headline(verdict.sensors, options.timezone),
        sensors=tuple(_sensor_health(sensor, evidence, options.timezone) for sensor in verdict.sensors),
        findings=findings,
        notes=summary.notes(site, verdict.sensors, scored_against),
        evidence=evidence,
        days=site.time[site.day_edges[:-1]],
        peer_residuals={
            witness.scale.quantity: _by_name(site, witness) for witness in witnesses if witness.name == "peers"
        },
        options=options,
        trusted=verdict.trusted,
        vectors=vectors,
        reference=scored_against,
        power_effects=power_effects(measurements, findings),
    )


def hear_witnesses(
    site: SiteSignals, screening: Screening, reference: ReferenceWind | None, options: HealthOptions, progress: Progress
) -> list[Witness]:
    """Every comparison that the site's signals allow. Vanes go first, as cups are compared sector by sector."""
    direction_scale = Scale(Quantity.DIRECTION, options.watch_degrees, options.fault_degrees)
    speed_scale = Scale(Quantity.SPEED, options.watch_percent, options.fault_percent)
    progress(0.0, "Comparing directions")
    vanes, site_direction = compare_directions(site, screening, direction_scale, reference)
    progress(0.5, "Comparing speeds")
    witnesses = [vanes, compare_speeds(site, screening, speed_scale, reference, site_direction)]
    if reference:
        witnesses.append(compare_site_direction(site, screening.clean, site_direction, reference, direction_scale))
    return witnesses


def _first_request(verdict: Verdict) -> EvidenceRequest:
    """The most urgent sensor that could be judged, against the most trusted other one."""
    judged = [sensor for sensor in verdict.sensors if sensor.status != "unknown"]
    name = (judged or verdict.sensors)[0].name
    return EvidenceRequest(name, against=next((other for other in verdict.trusted if other != name), None))


def _sensor_health(sensor: SensorStatus, evidence: Evidence, zone: str) -> SensorHealth:
    score = float(evidence.densities.scores[sensor.index]) if evidence.densities else math.nan
    return SensorHealth(
        name=sensor.name,
        status=sensor.status,
        reason=summary.reason(sensor.grounds, zone),
        mpdf_score=None if math.isnan(score) else score,
        rows_used=sensor.rows_used,
        rows_missing=sensor.rows_missing,
        rows_flagged=sensor.rows_flagged,
    )


def _by_name(site: SiteSignals, witness: Witness) -> dict[str, Residual]:
    return {site.sensors[index].name: residual for index, residual in witness.residuals.items() if index is not None}
