"""Choosing the field's model and checking it, both by leaving turbines out and predicting them from the rest.

``search`` chooses the model on the first half of the period. ``validation`` scores it on the second half, against
simpler methods. ``sampling`` keeps both quick on a large farm.
"""
