"""The data page: a site's files, what was understood of them, and what is suspect.

``page`` lays it out, and ``shared_state`` names what its parts share. Files come in through ``upload``, are listed by
``file_list``, and have their reading corrected in ``corrections``. Below them, ``record_tabs`` shows the joined record,
with the ``series_viewer`` and the forms of ``quality_rules``, ``flagged_periods`` and ``clock_shift``.
"""
