"""Who may use the server.

A request first passes ``proxy``, which decides whether to believe its forwarding headers. ``guard`` then lets it in or
refuses it, and adds the security headers to the answer. Signing in checks ``throttle`` and then ``users``.
"""
