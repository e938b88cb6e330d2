"""What the clusters mean. All of it is quick, so it can be done again for another number of clusters or rotor.

``laws`` fits the usual wind profiles to each cluster's mean speeds, ``naming`` gives each cluster a plain name, and
``rotor`` compares hub speed with the speed over the whole disc. ``summary`` gathers these by cluster, by group and by
shape. ``shear`` describes shear and veer without any clusters.
"""
