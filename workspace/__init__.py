"""The only code with state: everything that outlives one call of a study.

``settings`` reads the environment. ``state`` builds a ``Workspace`` from the settings, out of these parts:

- ``store``: sites and their files on disk
- ``jobs``: long work in the background, and the cache of its results
- ``access``: who may use the server

``catalogue`` says how each study is called on a dataset. ``operations`` is what pages and commands ask of a
workspace, such as a study of a stored site. ``server`` runs a workspace as a dashboard or as a worker.
"""
