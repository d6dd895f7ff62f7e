"""Fixed vertices, and limits on the sizes and the number of communities."""
