"""The rooftop study: quantile mapping for speed, a random forest for direction."""

from collections.abc import Sequence

from analytics.layout import Layout
from analytics.measurements import Measurements
from analytics.quality.flagging import ensure_flags
from analytics.reference import ReferenceNode
from analytics.rooftop.options import RooftopOptions
from analytics.rooftop.pairing.hours import pair_with_reference
from analytics.rooftop.result import RooftopResult, evaluate_installation
from analytics.rooftop.training.model import train_model
from analytics.work import Progress, no_progress, part_of


def estimate_rooftop(
    measurements: Measurements,
    options: RooftopOptions | None = None,
    *,
    reference: Sequence[ReferenceNode],
    layout: Layout | None = None,
    progress: Progress = no_progress,
) -> RooftopResult:
    """Estimate the long-term energy of a turbine on a roof's edge, from about a year of the roof's wind.

    The study learns how the roof's speed and direction follow a reanalysis where the two overlap. It then predicts
    the roof's wind for all the years of the reanalysis, and applies the turbine's power curve to that.

    Parameters
    ----------
    measurements
        Speed (m/s) and, if there is a vane, direction (degrees) on the roof. The default quality flags are applied
        unless the measurements have flags already.
    options
        The sensors, the installation and its prices. Without them, the defaults of `RooftopOptions`.
    reference
        Nodes of a reanalysis, as from `analytics.io.read_reference`. About ten years are advised; up to nine nodes
        are used.
    layout
        Gives the site's position where the options do not, so that the nearest node can be chosen.
    progress
        Called with the share of the work that is done, from 0 to 1, and the name of the current step.

    Returns
    -------
    RooftopResult
        The facade, its scenarios in kWh a year, and their uncertainty.

    Raises
    ------
    InputError
        If there is no reference or no measured speed, if a named sensor does not exist, if the reference has no
        direction, if either speed never changes, or if the two share under four days.

    References
    ----------
    The published wind resource method for the ROSEO building-integrated turbine, which calibrates ERA5 on a year of
    roof data. docs/rooftop.md lists where this study departs from it.

    Examples
    --------
    A simulated roof, in a valley that turns the wind towards 235°:

    >>> from analytics.samples import simulate_roof
    >>> roof = simulate_roof(years=1, nodes=1, measured_days=30)
    >>> result = estimate_rooftop(roof.measurements, reference=roof.reference)
    >>> 180 < result.facade < 290
    True
    >>> result.scenario.case, result.scenario.rated_w, len(result.scenarios)
    ('C2', 250.0, 36)

    Another facade needs no new training:

    >>> north = result.revised(RooftopOptions(facade=0))
    >>> north.headline
    'A 250 W turbine on the facade facing 0° (N) would yield ... kWh a year.'
    """
    options = options or RooftopOptions()
    progress(0.0, "Matching the reference")
    position = options.position
    if position is None and layout:
        position = layout.centre
    paired = pair_with_reference(ensure_flags(measurements), reference, position, options)
    model = train_model(paired, position, options, part_of(progress, 0.05, 1.0))
    return evaluate_installation(model, options)
