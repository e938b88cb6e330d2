"""The evidence of MIDAS (Energies 12(1), 28). It illustrates the verdict, and has no say in it.

``vectors`` gives every sensor a speed and a direction, and ``reference`` chooses the wind that they are scored against.
``evidence`` gathers the techniques for one sensor and period: ``scores`` (with the densities of ``mpdf`` and
``smoothing``), wind roses, Taylor diagrams, ``running`` statistics and principal components (``pca``).
"""
