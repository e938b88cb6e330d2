"""A workspace as a running service.

``serving`` starts the dashboard's HTTP server or a worker. Either has ``kernels`` compile the studies' numba code in
the background. ``routes`` answers the HTTP requests that are not for pages: uploads, downloads and the health check.
"""
