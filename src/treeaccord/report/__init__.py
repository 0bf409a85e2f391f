"""Results for people: sentences in `text`, SVG in `figures`, and the HTML `page` that has both."""

TABLES = ("branches.tsv", "trees.tsv", "taxa.tsv", "branch_trees.tsv")
AGES_TABLE = "ages.tsv"
FEWEST_ROWS = 10
"""That a figure can be folded to."""
