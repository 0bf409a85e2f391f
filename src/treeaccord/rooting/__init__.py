"""The rooting search: SAT proposes a root for each tree, and BUILD accepts or refutes them."""
