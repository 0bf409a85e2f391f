"""Good repairs, found quickly and with no proof."""
