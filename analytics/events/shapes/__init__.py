"""The shapes, and their least-squares fits to windows that have had their mean removed.

``catalogue`` gives a shape by its name. A ramp, a gust and an example are multiples of one curve, which ``scaled``
fits in one step. ``wave`` and ``turn`` first match each window against a dense family of trial curves, in one matrix
product, and then refine the best match, so that the fit does not depend on a first guess. ``fitting`` holds what the
three have in common.
"""
