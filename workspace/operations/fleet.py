"""The health of every site at a glance, and what people have done about its findings."""

import logging
import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import TypedDict

import pandas as pd

from analytics.errors import InputError
from analytics.health import Finding, HealthOptions, HealthResult
from analytics.health.diagnosis.follow_up import FollowUp, FollowUpStatus, State, follow_up_status
from analytics.health.findings import Cause
from workspace.catalogue import HEALTH
from workspace.jobs.runner import POLL_SECONDS, Cancelled, Pending
from workspace.operations import studies
from workspace.operations.studies import Selection
from workspace.state import Workspace
from workspace.store.records import Site

_MOST_URGENT_FIRST = ("fault", "watch", "unknown", "checking", "ok")
_MAX_NOTE_CHARACTERS = 2000
#: How many sites are sent to the workers at once. It is a judgement: half of the jobs that a server can have on
#: workers, which leaves room for the studies that people ask for meanwhile.
_CHECKS_ON_WORKERS = 32
_log = logging.getLogger(__name__)


class SiteRow(TypedDict):
    """A site in the JSON of ``anemoscope fleet``."""

    id: str
    name: str
    status: str
    summary: str
    open_findings: int
    new_findings: int
    coverage: float | None
    data_end: pd.Timestamp | None
    cause: Cause | None
    lost_mwh_per_year: float | None
    lost_money_per_year: float | None
    price_per_mwh: float | None
    currency: str


@dataclass(frozen=True)
class SiteStatus:
    """One site's line in the list of sites.

    Attributes
    ----------
    site
        The site's record.
    status
        ``fault`` or ``watch`` by its worst open finding, otherwise ``ok`` or ``unknown``. It is ``checking`` until
        the health study is done.
    summary
        The message of the most urgent open finding, or why there is none.
    open_findings
        The findings that are neither repaired nor dismissed, the most urgent first, each with its follow-up.
    coverage
        The fraction of the sensors' expected rows that the study could use.
    data_end
        The end of the measurements.
    has_power
        Whether any turbine's power is in the data. Without it, no loss of energy could show.
    """

    site: Site
    status: str
    summary: str
    open_findings: tuple[tuple[Finding, FollowUpStatus], ...] = ()
    coverage: float | None = None
    data_end: pd.Timestamp | None = None
    has_power: bool = False

    @property
    def first_finding(self) -> Finding | None:
        """The open finding that the summary is of."""
        return self.open_findings[0][0] if self.open_findings else None

    @property
    def lost_mwh_per_year(self) -> float | None:
        """The energy that the open findings which still last are losing; None where there is no power to show it."""
        if not self.has_power:
            return None
        return sum((_yearly_loss_mwh(finding) for finding, _ in self.open_findings), 0.0)

    @property
    def new_findings(self) -> int:
        """How many of the open findings nobody has seen yet."""
        return sum(handling.state == "new" for _, handling in self.open_findings)

    @property
    def urgency(self) -> tuple[int, bool, int, str]:
        """A sort key: by status, then sites with new findings, then those with most that still last, then by name."""
        lasting = sum(finding.end is None and finding.severity == self.status for finding, _ in self.open_findings)
        return _MOST_URGENT_FIRST.index(self.status), self.new_findings == 0, -lasting, self.site.name.casefold()

    def to_dict(self) -> SiteRow:
        lost = self.lost_mwh_per_year
        price = self.site.price_per_mwh
        return {
            "id": self.site.id,
            "name": self.site.name,
            "status": self.status,
            "summary": self.summary,
            "open_findings": len(self.open_findings),
            "new_findings": self.new_findings,
            "coverage": self.coverage,
            "data_end": self.data_end,
            "cause": self.first_finding.cause if self.first_finding else None,
            "lost_mwh_per_year": None if lost is None else round(lost, 1),
            "lost_money_per_year": None if lost is None or price is None else round(lost * price, 0),
            "price_per_mwh": price,
            "currency": self.site.currency,
        }


@dataclass(frozen=True)
class _HealthDigest:
    """What the list of sites needs of a health result. It is cached by itself, because the whole result is large."""

    findings: tuple[Finding, ...] = ()
    headline: str = ""
    any_sensor_judged: bool = False
    has_power: bool = False
    coverage: float | None = None
    data_end: pd.Timestamp | None = None
    """None if the study refused the data. The headline then says why."""


def statuses(workspace: Workspace, sites: Sequence[Site], at_once: int = 1) -> list[SiteStatus]:
    """Return each site's status, the most urgent first, without waiting for any study.

    Of the sites that are not checked yet, it starts ``at_once``, or more if there are workers. Ask again until no site
    is ``checking``.
    """
    has_workers = workspace.workers is not None and workspace.workers.are_present()
    free_slots = _CHECKS_ON_WORKERS if has_workers else at_once
    site_statuses = []
    for site in sites:
        try:
            status = _site_status(workspace, site, may_start_check=free_slots > 0)
        except Pending:
            free_slots -= 1
            status = SiteStatus(site, "checking", "Being checked.")
        except Cancelled:
            status = SiteStatus(site, "unknown", "The check was cancelled.")
        except InputError as error:
            _log.error("Checking %s failed", site.id)
            status = SiteStatus(site, "unknown", str(error))
        except Exception:  # One site must not hide the others.
            _log.exception("Checking %s failed", site.id)
            status = SiteStatus(site, "unknown", "The check failed; the server's log has the details.")
        site_statuses.append(status)
    return sorted(site_statuses, key=lambda status: status.urgency)


def check_all(workspace: Workspace) -> list[SiteStatus]:
    """Wait until every site is checked, and return their statuses, the most urgent first."""
    waiting = workspace.store.sites()
    checked: list[SiteStatus] = []
    while waiting:
        latest = statuses(workspace, waiting, workspace.settings.jobs)
        checked += [status for status in latest if status.status != "checking"]
        waiting = [status.site for status in latest if status.status == "checking"]
        if waiting:
            time.sleep(POLL_SECONDS)
    return sorted(checked, key=lambda status: status.urgency)


def follow_up(
    selection: Selection, result: HealthResult, findings: Sequence[Finding], state: State | None, note: str, user: str
) -> None:
    """Record what a user has done about these findings. A state of None removes their follow-ups, to reopen them."""
    if len(note) > _MAX_NOTE_CHARACTERS:
        raise InputError("The note is too long.", f"Keep it under {_MAX_NOTE_CHARACTERS:,} characters.")
    _, data_end = result.span
    now = datetime.now(UTC)

    def is_for_these_findings(recorded: FollowUp) -> bool:
        return any(recorded.is_for(finding, data_end) for finding in findings)

    with selection.workspace.store.editing(selection.site.id) as draft:
        if state is None:
            kept = [recorded for recorded in draft.site.follow_ups if not is_for_these_findings(recorded)]
            draft.change(follow_ups=tuple(kept))
        else:
            added = [FollowUp.of(finding, data_end, state, note=note.strip(), by=user, at=now) for finding in findings]
            draft.change(follow_ups=(*draft.site.follow_ups, *added))


def _site_status(workspace: Workspace, site: Site, *, may_start_check: bool) -> SiteStatus:
    """Return one site's status. Raises ``Pending`` while its health study runs."""
    if not site.files_of("measurements"):
        return SiteStatus(site, "unknown", "No measurements yet.")
    key = workspace.cache.key("digest", site.data_hash)
    digest = workspace.cache.get(key)
    if digest is None:
        if not may_start_check:
            return SiteStatus(site, "checking", "Waiting to be checked.")
        digest = _health_digest(Selection(workspace, site))
        workspace.cache.set(key, digest)
    return _status_from_digest(site, digest)


def _health_digest(selection: Selection) -> _HealthDigest:
    try:
        result = studies.result(selection, HEALTH, HealthOptions(timezone=selection.site.timezone))
    except InputError as error:
        if error.may_pass:
            raise
        return _HealthDigest(headline=str(error))
    rows_used = sum(sensor.rows_used for sensor in result.sensors)
    rows_expected = sum(sensor.rows_used + sensor.rows_missing + sensor.rows_flagged for sensor in result.sensors)
    _, data_end = result.span
    return _HealthDigest(
        findings=result.findings,
        headline=result.headline,
        any_sensor_judged=any(sensor.status != "unknown" for sensor in result.sensors),
        has_power=bool(result.turbines),
        coverage=rows_used / rows_expected,
        data_end=data_end,
    )


def _status_from_digest(site: Site, digest: _HealthDigest) -> SiteStatus:
    """Return the status with the site's follow-ups applied. They change without the data, so it is not cached."""
    if digest.data_end is None:
        return SiteStatus(site, "unknown", digest.headline)

    open_findings = []
    for finding in digest.findings:
        handling = follow_up_status(finding, digest.data_end, site.follow_ups)
        if handling.is_open:
            open_findings.append((finding, handling))
    open_findings.sort(key=_costliest_then_faults_then_new)

    if open_findings:
        most_urgent, _ = open_findings[0]
        status = "fault" if any(finding.severity == "fault" for finding, _ in open_findings) else "watch"
        summary = most_urgent.message
    else:
        status = "ok" if digest.any_sensor_judged else "unknown"
        summary = "No open findings." if digest.findings else digest.headline
    return SiteStatus(site, status, summary, tuple(open_findings), digest.coverage, digest.data_end, digest.has_power)


def _costliest_then_faults_then_new(open_finding: tuple[Finding, FollowUpStatus]) -> tuple[float, bool, bool]:
    finding, handling = open_finding
    return -_yearly_loss_mwh(finding), finding.severity != "fault", handling.state != "new"


def _yearly_loss_mwh(finding: Finding) -> float:
    return finding.lost_energy.mwh_per_year if finding.lost_energy and finding.end is None else 0.0
