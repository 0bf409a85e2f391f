"""Results as sentences and small text drawings, for the terminal and the page."""
