"""The flat and stuck-vane rules, which apply the tests of ``flatlines`` to each cup and vane of a record."""

from collections.abc import Iterator

from analytics.clock import DAY, HOUR
from analytics.quality import flatlines
from analytics.quality.context import RuleContext, SuspectRows

# These are judgements, not fitted to data.
#: How many days a true calm can last. A sheltered roof can stay under a cup's starting speed far longer.
_LONGEST_CALM_DAYS_IN_THE_OPEN = 1
_LONGEST_CALM_DAYS_ON_A_ROOF = 7
#: In hourly data, a few hours are so few readings that they can agree by chance.
_LEAST_STUCK_VANE_ROWS = 6


def find_flat_cups(context: RuleContext) -> Iterator[SuspectRows]:
    """Yield the rows in which each cup holds its value, other than in a calm."""
    options = context.options
    calm_days = _LONGEST_CALM_DAYS_ON_A_ROOF if options.site_kind == "roof" else _LONGEST_CALM_DAYS_IN_THE_OPEN
    for cup in context.cups:
        is_flat = flatlines.stuck_cup(
            context.values(cup),
            context.site_wind,
            band=options.flat_band,
            rows=options.flat_rows or 0,
            day_rows=context.rows_in(DAY),
            calm_days=calm_days,
        )
        yield SuspectRows(cup, is_flat)


def find_stuck_vanes(context: RuleContext) -> Iterator[SuspectRows]:
    """Yield the rows in which each vane holds its direction while the wind blows."""
    rows = max(context.rows_in(context.options.vane_hours * HOUR), _LEAST_STUCK_VANE_ROWS)
    for vane in context.vanes:
        is_stuck = flatlines.stuck_vane(
            context.values(vane),
            context.site_wind,
            rows=rows,
            day_rows=context.rows_in(DAY),
            from_nacelle=vane.from_nacelle,
        )
        yield SuspectRows(vane, is_stuck)
