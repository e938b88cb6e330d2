"""What the wind field study shows.

``views`` lays out the answer and the tabs. ``farm_map`` draws the animated map, and ``figures`` draws one turbine's
series and the speed deficits.
"""
