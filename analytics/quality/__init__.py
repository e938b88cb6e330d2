"""Quality flags: a mask beside the data, with one bit for each rule. No value is ever changed or deleted.

``options`` names the rules and holds their thresholds. ``flagging`` runs them in this order, and sets the bits:

1. ``limits``: values that cannot be, which the later rules then do not see; and a lidar's weak signal.
2. ``periods``: what the user has flagged.
3. ``jumps``: spikes in speed.
4. ``stuck``: cups and vanes that do not move, as ``flatlines`` finds them.
5. ``icing``: cups and vanes that slow or stop in the cold.
6. ``shadow``: a cup in the lee of its mast, by the direction of the vanes that no rule has flagged.

Each rule reads the record through a ``context``. ``summary`` counts a record's values and flags.
"""

from analytics.quality.flagging import flag
from analytics.quality.options import QualityOptions, Rule

__all__ = ["QualityOptions", "Rule", "flag"]
