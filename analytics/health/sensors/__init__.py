"""What is compared with what.

``gathering`` puts a site's measurements on one regular time axis, as the ``signals`` that every later stage reads.
``peers`` chooses the sensors that each is compared with, and ``reference`` brings a reanalysis onto the same axis.
"""
