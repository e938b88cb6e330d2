"""Forwards to ``workspace.operations.reporting``, for callers that import it by this name."""

from workspace.operations.reporting import Contents as Contents
from workspace.operations.reporting import of_site as of_site
