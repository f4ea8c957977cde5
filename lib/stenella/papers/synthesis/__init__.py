"""What the papers say together. The analyses here are ours, and reproduce nothing in print."""
