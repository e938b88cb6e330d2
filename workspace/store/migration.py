"""Brings a site of stored format 1 to format 2, by reading its originals again.

Format 1 left pitch, rotor speed, the vane's angle, some second anemometers and rated power unread. A site is migrated
when its data is first needed, so opening a store takes no longer than before, and a restored backup needs no step
of its own. Like any change, it happens under the site's lock, and counts only once ``site.json`` is saved.
"""

import logging
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from analytics.errors import InputError
from analytics.io.dataset import combine
from analytics.io.reading import Reading
from analytics.measurements import Channel
from workspace.store.data_folder import FORMAT_VERSION
from workspace.store.files import SiteFiles, Upload
from workspace.store.records import FileDetails, Site, StoredFile

#: For each sensor's name that is no longer in use, the channels that it had, as they are now read.
_Renamed = Mapping[str, Sequence[Channel]]

_log = logging.getLogger(__name__)


def is_due(site: Site) -> bool:
    """Return whether a site was stored in an earlier format."""
    return site.format_version < FORMAT_VERSION


def migrated(site: Site, site_files: SiteFiles) -> Site:
    """Write the new readings of a site's files, and return the record that lists them, for the caller to save.

    The caller holds the site's lock. ``OSError`` is raised if the disk fails, so that a later attempt can succeed.
    """
    if not is_due(site):
        return site
    _log.info("Site %s: reading its originals again for format %d", site.id, FORMAT_VERSION)
    as_it_was = site.model_copy(update={"format_version": FORMAT_VERSION})
    files = tuple(_migrated_file(file, site_files) for file in site.files)
    if files == site.files:
        return as_it_was
    try:
        # With more channels, a site near the limit on values might no longer load at all.
        _check_that_they_join(files, site_files)
    except InputError as error:
        # If the old readings fail too, the site is damaged, and is migrated once that has been put right.
        _check_that_they_join(site.files, site_files)
        _log.warning("Site %s keeps its earlier readings, since the new ones cannot be joined: %s", site.id, error)
        return as_it_was
    renamed = _renamed_sensors(site.files, files, site_files)
    return _with_renamed_sensors(as_it_was, renamed).model_copy(update={"files": files})


def _check_that_they_join(files: Sequence[StoredFile], site_files: SiteFiles) -> None:
    combine([site_files.load(file) for file in files if file.kind == "measurements"], site_files.limits)


def _migrated_file(file: StoredFile, site_files: SiteFiles) -> StoredFile:
    """Return the record of a file's new reading, or its old one if there is nothing to gain or no sound original."""
    if file.kind not in {"measurements", "layout"}:
        return file
    try:
        details = site_files.details(file)
        reading = _read_original(file, details, site_files)
    except InputError as error:
        _log.warning("The stored reading of %r is kept: %s", file.name, error.cause)
        return file
    channels = reading.measurements.channels if reading.measurements else ()
    if channels == details.channels and reading.layout == details.layout:
        return file
    return site_files.save(file, reading).model_copy(update={"earlier_id": file.id})


def _read_original(file: StoredFile, details: FileDetails, site_files: SiteFiles) -> Reading:
    """Return a file's new reading. Raises ``InputError`` unless it can stand in for the stored one."""
    try:
        sha256 = Upload(site_files.original(file), file.upload_name).sha256()
    except OSError as error:
        raise InputError(f"Its original cannot be opened ({error.strerror}).") from error
    # An original that was damaged may still read, and would silently give other values.
    if sha256 != file.sha256:
        raise InputError("Its original is damaged.")
    # These options hold the user's corrections, the zone that the site then had, and the order of day and month.
    reading = site_files.read_again(file, replace(details.options, kind=file.kind))
    if reading.measurements is not None:
        time = reading.measurements.time
        if (len(time), time[0], time[-1]) != (file.rows, file.start, file.end):
            raise InputError("Its original now gives other times.")
        columns = {channel.column for channel in reading.measurements.channels}
        if any(channel.column not in columns for channel in details.channels):
            raise InputError("Its original now gives fewer columns.")
    return replace(reading, options=details.options)


def _renamed_sensors(old_files: Sequence[StoredFile], files: Sequence[StoredFile], site_files: SiteFiles) -> _Renamed:
    """Find the sensors that are now part of a turbine, as a second anemometer ``T01 2`` is of ``T01``."""
    renamed: dict[str, list[Channel]] = defaultdict(list)
    for old_file, file in zip(old_files, files, strict=True):
        if file == old_file:
            continue
        channels = site_files.details(file).channels
        sensors = {channel.sensor for channel in channels}
        for old in site_files.details(old_file).channels:
            if old.sensor not in sensors:
                renamed[old.sensor.casefold()] += [channel for channel in channels if channel.column == old.column]
    return dict(renamed)


def _with_renamed_sensors(site: Site, renamed: _Renamed) -> Site:
    """Return the site with its follow-ups and flagged periods still pointing to the readings that they were about."""
    follow_ups = []
    for follow_up in site.follow_ups:
        channels = renamed.get((follow_up.sensor or "").casefold())
        follow_ups.append(replace(follow_up, sensor=channels[0].sensor) if channels else follow_up)

    periods = []
    for period in site.quality.periods:
        # The turbine's name would flag all of its channels, so each column is named.
        columns = dict.fromkeys(channel.column for channel in renamed.get(period.sensor.strip().casefold(), ()))
        periods += [replace(period, sensor=column) for column in columns] or [period]
    quality = replace(site.quality, periods=tuple(periods))
    return site.model_copy(update={"follow_ups": tuple(follow_ups), "quality": quality})
