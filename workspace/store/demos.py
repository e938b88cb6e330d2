"""The demo sites that a new store starts with."""

import logging
import tempfile
from pathlib import Path

from analytics.errors import InputError
from analytics.samples.demos import DEMOS, Demo
from workspace.store.data_folder import STORE_LOCK
from workspace.store.files import Upload
from workspace.store.intake import Intake
from workspace.store.records import Site

_log = logging.getLogger(__name__)


def install_new_demos(intake: Intake) -> None:
    """Add each demo that this store has never had. One that the user deleted stays deleted."""
    for demo in DEMOS:
        if demo.key in intake.store.record().demos_installed:
            continue
        try:
            install(intake, demo)
        except (InputError, OSError) as error:  # Its name may be taken, or the disk full.
            _log.warning("The demo site %s was not added: %s", demo.key, error)
            continue
        with intake.store.locked(STORE_LOCK):
            record = intake.store.record()
            demos_installed = (*record.demos_installed, demo.key)
            intake.store.save_record(record.model_copy(update={"demos_installed": demos_installed}))


def install(intake: Intake, demo: Demo) -> Site:
    """Add a demo's files to its site, which is made if the store lacks it, and return the site."""
    site = installed(intake, demo) or intake.store.create(demo.name, credit=demo.credit)
    outcomes = []
    with tempfile.TemporaryDirectory() as folder:
        kind_by_path = demo.files(Path(folder))
        for kind in dict.fromkeys(kind_by_path.values()):
            uploads = [Upload(path, path.name) for path in kind_by_path if kind_by_path[path] == kind]
            outcomes += intake.add(site.id, uploads, kind=kind)
    for outcome in outcomes:
        if outcome.status == "refused":
            raise InputError(outcome.message, file=outcome.name)
    return site


def installed(intake: Intake, demo: Demo) -> Site | None:
    """Return the demo's site, or None. It is known by its credit, because the user may have renamed it."""
    for site in intake.store.sites():
        if site.credit in (demo.credit, *demo.earlier_credits):
            return site
    return None
