"""What every method works on: the prepared problem, its levels, and the memory of one run."""
