"""The dashboard's pages: their layouts, and thin callbacks that ask ``workspace`` and draw with ``components``.

``sites`` is the home page, and ``data`` shows a site's files. Each study's module declares a ``StudyPage``, which
``common`` builds. ``report`` offers the report, and ``sign_in`` is a plain form outside Dash. app.py registers them.
"""
