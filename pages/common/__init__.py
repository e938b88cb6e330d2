"""What the pages share.

``address`` reads the site, the period and the options from a page's address, and ``frame`` puts the header and the
navigation round its content. ``regions`` fills parts of a page from background jobs, and ``interactions`` reads clicks
and zooms. ``study_page`` builds the page that every study has, with controls from ``option_controls``.
"""
