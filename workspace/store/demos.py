"""The demo sites that a new store starts with."""

import logging
import tempfile
from pathlib import Path

from analytics.errors import InputError
from analytics.samples.demos import DEMOS, Demo
from workspace.store.files import Upload
from workspace.store.intake import Intake
from workspace.store.records import Site

_log = logging.getLogger(__name__)


def install_new_demos(intake: Intake) -> None:
    """Each demo is offered once, so one that the user deleted stays deleted."""
    for demo in DEMOS:
        record = intake.store.record()
        if demo.key not in record.demos_installed:
            try:
                install(intake, demo)
            except (InputError, OSError) as error:  # Its name may be taken, or the disk full.
                _log.warning("The demo site %s was not added: %s", demo.key, error)
                continue
            intake.store.save_record(record.model_copy(update={"demos_installed": (*record.demos_installed, demo.key)}))


def install(intake: Intake, demo: Demo) -> Site:
    site = installed(intake, demo) or intake.store.create(demo.name, credit=demo.credit)
    with tempfile.TemporaryDirectory() as folder:
        files = demo.files(Path(folder))
        outcomes = [
            outcome
            for kind in dict.fromkeys(files.values())
            for outcome in intake.add(site.id, [Upload(p, p.name) for p in files if files[p] == kind], kind=kind)
        ]
    for outcome in outcomes:
        if outcome.status == "refused":
            raise InputError(outcome.message, file=outcome.name)
    return site


def installed(intake: Intake, demo: Demo) -> Site | None:
    return next((site for site in intake.store.sites() if site.credit == demo.credit), None)
