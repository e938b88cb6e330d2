"""What the data page shows.

``summary`` makes the headline and the content of most tabs, with charts from ``figures``. ``reading_form`` is the form
in which a user corrects how a file is read.
"""
