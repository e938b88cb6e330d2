"""One module for each group of commands. ``cli.parser`` says which module has which command.

Each command has two functions: ``define_NAME`` adds its flags to a parser, and ``_run_NAME`` carries it out.

``inspection``, ``studies`` and ``report`` work on files. ``service`` runs the dashboard or a worker, ``sites`` feeds
and checks stored sites, and ``administration`` looks after users and backups.
"""
