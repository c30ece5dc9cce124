"""The formulas and tables of NTC 2018."""
