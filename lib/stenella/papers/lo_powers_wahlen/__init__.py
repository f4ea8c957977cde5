"""Lo, Powers and Wahlen: a fleet's kill from its observed trips."""
