"""The first stage: what to search, and where.

``channels`` chooses the channels. ``series`` puts them on a regular time axis as *tracks*, without the rows that
cannot be used. ``plan`` then settles the length of the window, and which track the shape is fitted to.
"""
