"""Questions that take many runs: how solid the communities are."""
