"""The slow part of the profile study: which profiles are alike.

``grouping`` sorts the profiles into hours, months or sectors. In each group, ``trees`` joins them by Ward's method, on
the distances from ``shape_distance`` or ``warping``; ``kshape`` is the alternative without a tree. ``patterns`` cuts
the trees into clusters, and measures how well a cluster's mean shape stands for its members.
"""
