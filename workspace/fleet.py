"""How every site stands, and what people have done about its findings."""

import logging
import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import pandas as pd

from analytics.errors import InputError
from analytics.health import Finding, HealthOptions, HealthResult
from analytics.health.diagnosis.follow_up import FollowUp, FollowUpStatus, State, follow_up_status
from workspace import studies
from workspace.catalogue import HEALTH
from workspace.jobs.runner import Cancelled, Pending
from workspace.state import Workspace
from workspace.store.records import Site
from workspace.studies import Selection

_URGENCY = ("fault", "watch", "unknown", "checking", "ok")
_LONGEST_NOTE = 2000
_ON_WORKERS_AT_ONCE = 32
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Digest:
    """The little that is needed of a health result, which itself is large."""

    findings: tuple[Finding, ...] = ()
    headline: str = ""
    is_judged: bool = False
    coverage: float | None = None
    end: pd.Timestamp | None = None


@dataclass(frozen=True)
class SiteStatus:
    site: Site
    status: str
    """The worst among its open findings; ``checking`` until that is known."""
    summary: str
    open_findings: tuple[tuple[Finding, FollowUpStatus], ...] = ()
    coverage: float | None = None
    data_end: pd.Timestamp | None = None

    @property
    def new_findings(self) -> int:
        return sum(own.state == "new" for _, own in self.open_findings)

    @property
    def urgency(self) -> tuple[object, ...]:
        lasting = sum(finding.end is None and finding.severity == self.status for finding, _ in self.open_findings)
        return _URGENCY.index(self.status), not self.new_findings, -lasting, self.site.name.casefold()

    def to_dict(self) -> dict[str, Any]:
        return {
            "id": self.site.id,
            "name": self.site.name,
            "status": self.status,
            "summary": self.summary,
            "open_findings": len(self.open_findings),
            "new_findings": self.new_findings,
            "coverage": self.coverage,
            "data_end": self.data_end,
        }


def _digest(selection: Selection) -> _Digest:
    try:
        result: HealthResult = studies.result(selection, HEALTH, HealthOptions(timezone=selection.site.timezone))
    except InputError as error:
        if error.may_pass:
            raise
        return _Digest(headline=str(error))
    used = sum(sensor.rows_used for sensor in result.sensors)
    expected = sum(sensor.rows_used + sensor.rows_missing + sensor.rows_flagged for sensor in result.sensors)
    is_judged = any(sensor.status != "unknown" for sensor in result.sensors)
    return _Digest(result.findings, result.headline, is_judged, used / expected, result.span[1])


def _status(site: Site, digest: _Digest) -> SiteStatus:
    end = digest.end
    if end is None:
        return SiteStatus(site, "unknown", digest.headline)
    standings = ((finding, follow_up_status(finding, end, site.follow_ups)) for finding in digest.findings)
    still_open = sorted(
        (pair for pair in standings if pair[1].is_open),
        key=lambda pair: (pair[0].severity != "fault", pair[1].state != "new"),
    )
    if still_open:
        status, summary = str(still_open[0][0].severity), still_open[0][0].message
    else:
        status, summary = (
            "ok" if digest.is_judged else "unknown",
            "No open findings." if digest.findings else digest.headline,
        )
    return SiteStatus(site, status, summary, tuple(still_open), digest.coverage, end)


def statuses(workspace: Workspace, sites: Sequence[Site], at_once: int = 1) -> list[SiteStatus]:
    """The most urgent first. Starts checking a few of the sites that need it; ask again until none is ``checking``."""
    room, found = _ON_WORKERS_AT_ONCE if workspace.workers and workspace.workers.are_there() else at_once, []
    for site in sites:
        key = workspace.cache.key("digest", site.data_hash)
        status = SiteStatus(site, "checking", "Waiting to be checked.")
        try:
            if not site.files_of("measurements"):
                status = SiteStatus(site, "unknown", "No measurements yet.")
            elif digest := workspace.cache.get(key):
                status = _status(site, digest)
            elif room:
                workspace.cache.set(key, digest := _digest(Selection(workspace, site)))
                status = _status(site, digest)
        except Pending:
            room, status = room - 1, SiteStatus(site, "checking", "Being checked.")
        except Cancelled:
            status = SiteStatus(site, "unknown", "The check was cancelled.")
        except Exception as error:  # One site must not hide the others.
            cause = (
                str(error) if isinstance(error, InputError) else "The check failed; the server's log has the details."
            )
            _log.error("Checking %s failed", site.id, exc_info=None if isinstance(error, InputError) else error)
            status = SiteStatus(site, "unknown", cause)
        found.append(status)
    return sorted(found, key=lambda each: each.urgency)


def check_all(workspace: Workspace) -> list[SiteStatus]:
    """Wait until every site is checked."""
    waiting, done = workspace.store.sites(), []
    while waiting:
        found = statuses(workspace, waiting, workspace.settings.jobs)
        done += [each for each in found if each.status != "checking"]
        waiting = [each.site for each in found if each.status == "checking"]
        time.sleep(0.2 * bool(waiting))
    return sorted(done, key=lambda each: each.urgency)


def follow_up(
    selection: Selection, result: HealthResult, findings: Sequence[Finding], state: State | None, note: str, user: str
) -> None:
    """Record what was done about findings. No state opens them again."""
    if len(note) > _LONGEST_NOTE:
        raise InputError("The note is too long.", f"Keep it under {_LONGEST_NOTE:,} characters.")
    end, now = result.span[1], datetime.now(UTC)
    with selection.workspace.store.editing(selection.site.id) as draft:
        if state is None:
            draft.change(
                follow_ups=tuple(f for f in draft.site.follow_ups if not any(f.is_for(each, end) for each in findings))
            )
        else:
            added = (FollowUp.of(finding, end, state, note=note.strip(), by=user, at=now) for finding in findings)
            draft.change(follow_ups=(*draft.site.follow_ups, *added))
