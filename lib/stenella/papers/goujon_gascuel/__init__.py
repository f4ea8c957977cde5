"""Goujon and Gascuel: common and striped dolphins in the Bay of Biscay's tuna driftnets."""
