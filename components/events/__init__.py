"""What the event search shows.

``views`` lays out the answer and the tabs, for the page and the report alike. Its charts are of the listed events
(``event_figures``), of all the scanned windows (``window_figures``) and of the whole record (``record_figures``).
``drawing`` holds the colours and axes that they share.
"""
