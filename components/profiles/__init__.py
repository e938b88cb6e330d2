"""What the profile study shows.

``views`` lays out the answer and the tabs. Their figures are in ``overview_figures`` (all groups together),
``group_figures`` (one hour, month or sector) and ``compact_figures`` (rebuilt against measured profiles). ``style``
holds the colours and axis titles that those share.
"""
