"""Input motions: records, their spectra, and the choice or simulation of a compatible set."""
