"""Sites and their files on disk.

``data_folder`` opens the folder and locks parts of it, and ``atomic`` writes every file whole or not at all. ``sites``
keeps the list of sites, each as one of ``records``.

A file comes in through ``uploads``. ``intake`` reads it, with the corrections that ``file_formats`` remembers and the
checks in ``references``, and has ``files`` keep it. ``datasets`` joins a site's files for a study.

``demos`` adds the demo sites, ``backup`` copies the whole store, and ``migration`` updates a site of an earlier format.
"""
