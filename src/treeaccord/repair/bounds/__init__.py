"""Lower bounds: what every repair must cost, given the conflicts that are known."""
