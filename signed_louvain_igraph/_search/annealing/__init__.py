"""Moves at a loss, which free a partition that greedy moves can no longer improve."""
