"""The health study, from measurements to verdict: each stage's values go into the next."""

import math
from collections.abc import Sequence
from functools import partial

from analytics.health.diagnosis.status import SensorStatus
from analytics.health.diagnosis.verdict import Verdict, diagnose
from analytics.health.findings import SensorHealth
from analytics.health.impact.power_curves import power_effects
from analytics.health.impact.turbine_evidence import TurbineEvidence, turbine_evidence
from analytics.health.midas.evidence import Evidence, EvidenceRequest, gather_evidence
from analytics.health.midas.reference import ScoringReference, from_reanalysis, from_site
from analytics.health.midas.vectors import wind_vectors
from analytics.health.options import HealthOptions
from analytics.health.result import HealthResult
from analytics.health.screening.pipeline import Screening, screen
from analytics.health.sensors.gathering import gather_signals
from analytics.health.sensors.reference import reference_wind
from analytics.health.sensors.signals import SiteSignals
from analytics.health.sentences import summary
from analytics.health.sentences.findings import describe
from analytics.health.witnesses.hearing import Testimony, hear_witnesses
from analytics.health.witnesses.histories import History, history_of
from analytics.health.witnesses.north.northing import Northing
from analytics.health.witnesses.north.wake_views import wake_views
from analytics.health.witnesses.witness import Residual, Witness
from analytics.layout import Layout
from analytics.measurements import Measurements, Quantity
from analytics.quality.flagging import ensure_flags
from analytics.reference import ReferenceNode, choose_node
from analytics.work import Progress, in_threads, no_progress, part_of


def assess_health(
    measurements: Measurements,
    options: HealthOptions | None = None,
    *,
    reference: Sequence[ReferenceNode] = (),
    layout: Layout | None = None,
    progress: Progress = no_progress,
) -> HealthResult:
    """Find which wind sensors are wrong, since when, by how much, why, and what that costs.

    Gaps, stuck or iced sensors, wrong clocks and noise are screened out first. Each sensor is then compared with its
    peers day by day, with wakes and terrain taken out, and with its turbine's power, its twin and the wakes' bearings
    where the site has those. Together they name the cause. docs/health.md gives the method and its limits.

    Parameters
    ----------
    measurements : Measurements
        Wind speed (m/s), direction (degrees) or both, with rows at most 6 hours apart. It takes three comparable
        sensors to tell which is wrong. With power (kW), one turbine is enough for a verdict on its speed. Pitch, rotor
        speed, temperature and second sensors are used where present. The default quality flags are applied unless
        the measurements have flags already.
    options : HealthOptions, optional
        The thresholds, and the site's time zone.
    reference : sequence of ReferenceNode, optional
        A reanalysis. It shows errors that all sensors share, and can decide between two that disagree.
    layout : Layout, optional
        The turbines' positions, hub heights and ratings. Without it, peers are chosen by correlation, and wakes cannot
        show true north.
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
    testimony = hear_witnesses(site, screening, node_wind, options, part_of(progress, 0.28, 0.7))
    verdict = diagnose(site, screening, testimony, options)

    vectors = wind_vectors(site, verdict.detections, screening.remoteness)
    scored_against: ScoringReference | None
    if node:
        scored_against = from_reanalysis(site, node, chosen_as, options.roughness_m)
    else:
        scored_against = from_site(site, vectors, verdict.detections)
    evidence = gather_evidence(vectors, scored_against, _first_request(verdict), options, part_of(progress, 0.7, 1.0))

    northing = testimony.northing
    findings = tuple(describe(detection, options.timezone) for detection in verdict.detections)
    return HealthResult(
        headline=summary.headline(verdict.sensors, options.timezone),
        sensors=tuple(_sensor_health(sensor, evidence, northing, options.timezone) for sensor in verdict.sensors),
        findings=findings,
        notes=summary.notes(site, verdict.sensors, scored_against, testimony),
        evidence=evidence,
        days=site.time[site.day_edges[:-1]],
        peer_residuals={
            Quantity.SPEED: _by_name(site, testimony.cups),
            Quantity.DIRECTION: _by_name(site, testimony.vanes),
        },
        histories=_histories(site, testimony),
        turbines=_turbines(site, screening, testimony, verdict),
        northing=northing,
        wake_views=wake_views(site, screening, northing) if northing and northing.by_wakes else {},
        options=options,
        trusted=verdict.trusted,
        vectors=vectors,
        reference=scored_against,
        power_effects=power_effects(measurements, findings),
    )


def _first_request(verdict: Verdict) -> EvidenceRequest:
    """The most urgent sensor that could be judged, against the most trusted other one."""
    judged = [sensor for sensor in verdict.sensors if sensor.status != "unknown"]
    name = (judged or verdict.sensors)[0].name
    return EvidenceRequest(name, against=next((other for other in verdict.trusted if other != name), None))


def _sensor_health(sensor: SensorStatus, evidence: Evidence, northing: Northing | None, zone: str) -> SensorHealth:
    north = northing.at(sensor.name) if northing else None
    score = float(evidence.densities.scores[sensor.index]) if evidence.densities else math.nan
    return SensorHealth(
        name=sensor.name,
        status=sensor.status,
        reason=summary.reason(sensor.grounds, zone),
        mpdf_score=None if math.isnan(score) else score,
        rows_used=sensor.rows_used,
        rows_missing=sensor.rows_missing,
        rows_flagged=sensor.rows_flagged,
        status_now=sensor.status_now,
        north_error=north.error if north else None,
        north_uncertainty=north.uncertainty if north else None,
    )


def _by_name(site: SiteSignals, witness: Witness) -> dict[str, Residual]:
    return {site.sensors[index].name: residual for index, residual in witness.residuals.items() if index is not None}


def _histories(site: SiteSignals, testimony: Testimony) -> dict[str, tuple[History, ...]]:
    def of_sensor(index: int) -> tuple[History, ...]:
        curve = testimony.rotor.curves.get(index)
        witnesses = [witness for witness in testimony.of_sensors if index in witness.residuals]
        return tuple(history_of(witness, index, curve.exponent if curve else None) for witness in witnesses)

    return {sensor.name: of_sensor(index) for index, sensor in enumerate(site.sensors)}


def _turbines(
    site: SiteSignals, screening: Screening, testimony: Testimony, verdict: Verdict
) -> dict[str, TurbineEvidence]:
    gather = partial(turbine_evidence, site, screening, testimony, verdict.detections)
    names = [site.sensors[index].name for index in screening.turbines]
    return dict(zip(names, in_threads(gather, screening.turbines), strict=True))
