"""The tree model: taxa, topologies, restriction and splits."""
