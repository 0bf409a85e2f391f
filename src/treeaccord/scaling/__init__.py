"""Puts the inputs' branch lengths or ages on a tree."""
