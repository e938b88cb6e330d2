"""From what the screens and the witnesses found to a verdict, as numbers.

``verdict`` runs the steps: ``offsets`` reads the witnesses' shifts, ``even_splits`` their disagreements, ``ranking``
orders all that was found, and ``status`` sums it up for each sensor. ``follow_up`` carries what people have done about
a finding over to a later analysis.
"""
