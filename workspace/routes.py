"""Forwards to ``workspace.server.routes``, for callers that import it by this name."""

from workspace.server.routes import attachment as attachment
from workspace.server.routes import routes as routes
