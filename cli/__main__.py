"""Lets ``python -m cli`` stand in for the ``anemoscope`` command."""

import sys

from cli import main

sys.exit(main())
