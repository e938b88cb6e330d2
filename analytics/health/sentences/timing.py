"""The sentences for clocks that are wrong."""

from analytics import wording
from analytics.health.detections import ClockDoubt, ClockOffset, SiteClockOffset
from analytics.health.sentences.phrases import Sentences


def clock_offset(found: ClockOffset, zone: str) -> Sentences:
    is_ahead = found.ahead_by.total_seconds() > 0
    how_far = wording.duration(found.ahead_by)
    verb = "has run" if found.end is None else "ran"
    when = wording.period(found.start, found.end, zone)
    return Sentences(
        f"The clock of {found.sensor} {verb} {how_far} {'ahead' if is_ahead else 'behind'} {when}.",
        f"Its speed matches that of {wording.counted(found.peers_compared, 'peer')} best with its timestamps moved "
        f"{how_far} {'earlier' if is_ahead else 'later'}.",
        "Check the controller's or logger's time zone, summer time and time server.",
    )


def site_clock_offset(found: SiteClockOffset, zone: str) -> Sentences:
    way = "ahead of" if found.ahead_by.total_seconds() > 0 else "behind"
    when = wording.period(found.start, found.end, zone)
    lowest, highest = found.monthly_range_minutes
    return Sentences(
        f"The site's clock is about {wording.duration(found.ahead_by)} {way} the reference's {when}.",
        f"Month by month, the speeds match best at an offset of {lowest:+.0f} to {highest:+.0f} min.",
        "Check the export's time zone and summer time. Comparisons between sensors are not affected.",
    )


def clock_doubt(doubt: ClockDoubt) -> str:
    return (
        f"Its clock and that of {wording.listed(doubt.others)} differ by {wording.duration(doubt.apart_by)}, "
        "and nothing shows which is right."
    )
