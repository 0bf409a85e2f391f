"""Finding, loading and decoding input files, and writing output files."""
