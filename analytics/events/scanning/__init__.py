"""The second stage, and the slow one: the shape fitted to every window, and what it leaves.

``scan`` runs the rest. ``stuck`` rules out windows in which a sensor has stopped. ``windows`` cuts the others out of
the tracks, a few hundred at a time. Once the shape is subtracted, ``total_variation`` measures what is left.
"""
