"""The page that every study has: its answer, then the evidence, then the options.

A study declares a ``StudyPage`` (``definition``), and ``registration`` hands it to Dash. A visit gets the empty page
from ``layout``. ``answer`` then runs the study and fills in the top; once it is ready, ``evidence`` draws the open tab.
``no_answer`` stands in where the study cannot run, and ``downloads`` serves its files.

The parts talk through four stores, whose ids begin with the study's key:

- ``study``: the site, the period and the options, as the controls have them.
- ``ready``: those of the answer that is on show, which may lag behind.
- ``focus``: the open tab and the picks.
- ``revision``: changed to have the answer drawn again, as after a follow-up.
"""
