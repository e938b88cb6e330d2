"""Forwards to ``workspace.operations.studies``, for callers that import it by this name."""

from workspace.operations.studies import Period as Period
from workspace.operations.studies import Selection as Selection
from workspace.operations.studies import clock as clock
from workspace.operations.studies import load as load
from workspace.operations.studies import result as result
from workspace.operations.studies import summary as summary
