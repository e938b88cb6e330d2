"""What every page and study draws with.

``theme`` gives colours and empty figures, and ``wind_figures`` the charts that several studies share. ``widgets`` and
``tables`` wrap figures, text and rows as Dash components. With ``views``, a study lists what it shows.
``shell`` is the frame round a page, and ``site_card`` one site on the home page. ``price`` turns energy into money.
"""
