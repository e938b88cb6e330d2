"""From what the screens and the witnesses found to a verdict, as numbers.

``verdict`` runs the steps. ``causes`` names why each sensor was off. ``even_splits`` and ``shared_north`` give the
findings of the whole site. ``ranking`` orders all that was found, and ``status`` sums it up for each sensor.
``follow_up`` carries what people have done about a finding over to a later analysis.
"""
