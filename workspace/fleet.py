"""Forwards to ``workspace.operations.fleet``, for callers that import it by this name."""

from workspace.operations.fleet import SiteStatus as SiteStatus
from workspace.operations.fleet import follow_up as follow_up
from workspace.operations.fleet import statuses as statuses
