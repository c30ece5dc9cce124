"""Limit equilibrium of a plane section. Lengths in m, forces in kN for a metre of slope, angles in degrees."""
