"""Random inputs for property tests, and the way to the published ones."""

import csv
import json
import random
import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest
from hypothesis import strategies as st

from benchmarks import generate

PROJECT = Path(__file__).parent.parent
EXAMPLES = PROJECT / "examples"
SHARED = PROJECT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")

rngs = st.integers(0, 2**32).map(random.Random)


@cache
def _has_r():
    command = ["Rscript", "-e", "library(ape); library(jsonlite)"]
    return shutil.which("Rscript") and not subprocess.run(command, capture_output=True).returncode


def require_r():
    if not _has_r():
        pytest.skip("needs R with ape and jsonlite")


def mixed_shapes(rng, taxa, trees, size=(4, 6), noise=0.3):
    """Trees from one source, some with polytomies, and with chance `noise` from another."""
    source = rng.choice([generate.random_tree, generate.caterpillar])(taxa, rng)
    source = generate.collapsed(source, rng.choice([0, 0, 0.3]), rng)
    share = rng.choice([0, 0, 0.3])
    shapes = []
    for _ in range(trees):
        origin = generate.random_tree(taxa, rng) if rng.random() < noise else source
        members = rng.sample(range(taxa), min(taxa, rng.randint(*size)))
        shapes.append(generate.collapsed(generate.induced(origin, [members])[0], share, rng))
    return shapes


def small_shapes(rng):
    """Few enough taxa for a search through all trees."""
    return mixed_shapes(rng, rng.randint(5, 7), rng.randint(2, 5), rng.choice([(4, 5), (2, 7)]))


def small_texts(rng):
    return [generate.newick(shape, rng) for shape in small_shapes(rng)]


def medium_shapes(rng):
    """Sparse enough that conflicts often hide from pairs."""
    taxa = rng.randint(8, 18)
    return mixed_shapes(rng, taxa, rng.randint(3, 6), (4, max(5, taxa // 2)), rng.choice([0, 0.4]))


def hard_text():
    """Quartets that take the rooting search far longer than any test waits."""
    rng = random.Random(1)
    source = generate.random_tree(150, rng)
    return generate.text(generate.induced(source, generate.of_size(150, 500, 4, rng)), rng)


def known_answers():
    lines = (SHARED / "cases" / "answers.jsonl").read_text().splitlines()
    return [json.loads(line) for line in lines]


def index(folder):
    """The rows of a folder's INDEX.tsv, as test parameters."""
    if not SHARED.is_dir():
        return []
    with open(SHARED / folder / "INDEX.tsv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return [pytest.param(SHARED / folder / row["file"], row, id=row["file"]) for row in rows]
