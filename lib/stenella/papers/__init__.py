"""A package for each paper: its analyses, and the computation behind each printed value."""
