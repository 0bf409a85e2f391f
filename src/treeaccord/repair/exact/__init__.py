"""Methods for the fewest taxa that are exact on inputs of some kind."""
