"""Wade (1993): the abundance and the historical size of the eastern spinner dolphin."""
