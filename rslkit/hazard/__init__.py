"""The base hazard of a site: the national grid, places, source zones and disaggregation."""
