"""The sectors into which every stage of the rooftop study divides the wind's direction."""

#: The ROSEO paper's number, whose vane told 16 directions apart.
SECTORS = 16
