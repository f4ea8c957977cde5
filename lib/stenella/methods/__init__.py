"""The science: arrays and frozen dataclasses in and out, with no paper, file or plot."""
