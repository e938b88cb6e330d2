"""Forwards to ``workspace.server.kernels``, for callers that import it by this name."""

from workspace.server.kernels import compile_kernels as compile_kernels
