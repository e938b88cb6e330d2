"""Forwards to ``workspace.operations.file_changes``, for callers that import it by this name."""

from workspace.operations.file_changes import Preview as Preview
from workspace.operations.file_changes import Subject as Subject
from workspace.operations.file_changes import correct as correct
from workspace.operations.file_changes import preview as preview
from workspace.operations.file_changes import take_in as take_in
