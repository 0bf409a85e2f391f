"""How near ``--lengths`` and ``--ages`` come to the truth, and what time they add."""

import math
import random
from itertools import combinations
from statistics import fmean, median

import treeaccord
from treeaccord.trees import _text
from treeaccord.trees.splits import Restrictor, match_splits, missing_splits
from treeaccord.trees.topology import Sides, ints, with_taxa

from . import generate
from .measure import SHARED, TREEACCORD, row, table

GENES = ("mammals_song.tre", "plants_1kp.tre", "avian_contracted.tre")


def random_depths(shape, rng, *, level=False):
    """Each node's distance from the root. Lengths are exponential, or else put the tips level."""
    if level:
        ages = [0.0] * shape.size
        for node in range(shape.size - 1, 0, -1):
            above = shape.parent[node]
            ages[above] = max(ages[above], ages[node] + 0.01 + rng.expovariate(1))
        return [ages[0] - age for age in ages]
    depths = [0.0]
    for above in shape.parent[1:]:
        depths.append(depths[above] + rng.expovariate(1))
    return depths


def with_lengths(shape, depths, members, rng, *, rates=None, noise=0.0):
    """Newick for the tree on each set of taxa, at its rate, and with noise on each branch."""
    restrictor, lines = Restrictor(shape), []
    names = tuple(f"t{taxon}" for taxon in range(shape.leaf_count()))
    for at, taxa in enumerate(members):
        own, origin = restrictor.induce(ints(taxa))
        suffixes = {}
        for node in range(1, own.size):
            length = depths[origin[node]] - depths[origin[own.parent[node]]]
            factor = rng.lognormvariate(-(noise**2) / 2, noise) if noise else 1
            suffixes[node] = f":{length * factor * (rates[at] if rates else 1)!r}"
        lines.append(_text.newick(*own, names, suffixes, quote=False))
    return "\n".join(lines)


def length_errors(taxa, trees, chance, noise, rng, *, make=generate.random_tree, rooted=False):
    """The relative error of each length that is called determined, when fitted to the true tree."""
    shape = make(taxa, rng)
    depths = random_depths(shape, rng)
    members = generate.by_chance(taxa, trees, chance, rng)
    rates = [rng.lognormvariate(0, 1) for _ in members]
    inputs = with_lengths(shape, depths, members, rng, rates=rates, noise=noise)
    true = with_lengths(shape, depths, [range(taxa)], rng)
    inputs = treeaccord.parse(inputs, rooted=rooted)
    found = treeaccord.compare(inputs, true, lengths=True).lengths
    scale = fmean(rate for rate, own in zip(rates, found.rates, strict=True) if own)
    pairs = enumerate(
        zip(found.tree.lengths, treeaccord.compare(inputs, true).tree.lengths, strict=True)
    )
    errors = [abs(own / scale / true - 1) for at, (own, true) in pairs if at not in found.guessed]
    return [error for error in errors if not math.isnan(error)]


def distances(tree):
    """Between each two taxa, by name. A missing length counts as 0."""
    shape, found = tree.topology, {}
    below = [{tree.table.names[own]: 0.0} if own >= 0 else {} for own in shape.taxon]
    for node in range(shape.size - 1, 0, -1):
        length, beside = max(0, tree.lengths[node]), below[shape.parent[node]]
        raised = {name: own + length for name, own in below[node].items()}
        for name, own in raised.items():
            found |= {frozenset((name, other)): own + far for other, far in beside.items()}
        beside |= raised
    return found


def prediction_error(predicted, left_out):
    """The mean, over trees, of the total error over the total distance, at each one's own rate."""
    errors = []
    for own in left_out:
        pairs = [(seen, predicted[pair]) for pair, seen in own.items() if pair in predicted]
        total = sum(seen for seen, _ in pairs)
        rate = total / sum(fitted for _, fitted in pairs)
        errors.append(sum(abs(seen - rate * fitted) for seen, fitted in pairs) / total)
    return fmean(errors)


def least_squares(tree, observed):
    """The distances of the tree that fits all the inputs' distances best, with a rate for each."""
    import numpy
    from scipy.optimize import nnls

    sides = Sides(tree.topology)
    clades = [set(tree.table.named(sides.below(node))) for node in range(1, tree.topology.size)]
    pairs = list(map(frozenset, combinations(tree.taxa, 2)))
    across = numpy.array([[len(pair & clade) % 2 for clade in clades] for pair in pairs], float)
    seen = numpy.array([[own.get(pair, math.nan) for pair in pairs] for own in observed])
    weights = numpy.sqrt(numpy.isfinite(seen).sum(axis=0))
    fitted = numpy.nanmean(seen, axis=0)
    for _ in range(5):
        rates = numpy.nansum(seen, axis=1) / (numpy.isfinite(seen) @ numpy.nan_to_num(fitted))
        means = numpy.nan_to_num(numpy.nanmean(seen / rates[:, None], axis=0))
        fitted = across @ nnls(across * weights[:, None], means * weights)[0]
    return dict(zip(pairs, fitted, strict=True))


def _on_shared_taxa(tree, path):
    study = treeaccord.compare(
        treeaccord.parse(tree, rooted=True), treeaccord.read(path, rooted=True)
    ).study
    ours, true = study.trees[0], study.reference
    keep = true.table.flags(
        set(ours.topology.leaves()) & set(true.topology.leaves()) - {true.table.root}
    )
    return ours.restricted(keep), true.restricted(keep)


def age_errors(tree, path):
    """The relative error of each node that the true tree has too."""
    ours, true = _on_shared_taxa(tree, path)
    (shape, own), (other, wanted) = _node_ages(ours), _node_ages(true)
    root = [ours.table.root]
    match = [0, *match_splits(with_taxa(shape, root), with_taxa(other, root))[1:]]
    nodes = [node for node in (0, *shape.inner_branches()) if match[node] >= 0]
    return [abs(own[node] / wanted[match[node]] - 1) for node in nodes if wanted[match[node]] > 0]


def _node_ages(tree):
    shape, branch = tree.drawn()
    ages = [0.0] * shape.size
    for node in range(shape.size - 1, 0, -1):
        ages[shape.parent[node]] = ages[node] + tree.lengths[branch[node]]
    return shape, ages


def wrong_clades(tree, path):
    """Those missed plus those that are false."""
    ours, true = (own.topology for own in _on_shared_taxa(tree, path))
    return len(missing_splits(ours, true)) + len(missing_splits(true, ours))


def large(make, rng, taxa=100_000, trees=10):
    """Timetrees that each have about half of the taxa."""
    shape = make(taxa, rng)
    members = generate.by_chance(taxa, trees, 0.5, rng)
    return with_lengths(shape, random_depths(shape, rng, level=True), members, rng)


def _lengths(rng):
    table("Noise on each branch", "Taxa in each tree", "Median error", "Largest error")
    for noise, chance in ((0, 0.3), (0.3, 0.3), (0.3, 0.5)):
        errors = [own for _ in range(20) for own in length_errors(200, 12, chance, noise, rng)]
        row(f"{noise:.0%}", f"{chance:.0%}", f"{median(errors):.3%}", f"{max(errors):.3%}")
    table("Genes", "`--lengths`", "Least squares")
    for name in GENES:
        trees = list(treeaccord.read(SHARED / "real" / name))[:424]
        tree = treeaccord.repair(trees[::2], lengths=True, time_limit=3).lengths.tree
        seen, left_out = ([distances(own) for own in trees[half::2]] for half in (0, 1))
        fits = distances(tree), least_squares(tree, seen)
        row(name, *(f"{prediction_error(own, left_out):.2%}" for own in fits))


def _ages(bench):
    folder = SHARED / "synthesis"
    table("Timetrees", "Wrong clades without", "With `--ages`", "Mean, median error", "Time")
    for name, ending in (
        ("dated50", "true"),
        ("mammals_dated", "reference"),
        ("simians_dated", "reference"),
    ):
        true, wrong, errors, longest = folder / f"{name}.{ending}", [0, 0], [], 0
        for path in sorted(folder.glob(f"{name}*.trees")):
            for at, flags in enumerate(([], ["--ages"])):
                ours = bench.once(TREEACCORD, "repair", path, "--rooted", *flags)
                tree = treeaccord.read(ours.output, rooted=True)[0]
                wrong[at] += wrong_clades(tree, true)
            errors += age_errors(tree, true)
            longest = max(longest, ours.seconds)
        row(name, *wrong, f"{fmean(errors):.2%}, {median(errors):.2%}", f"{longest:.1f} s")


def run(bench, options):
    _lengths(random.Random(1))
    _ages(bench)
    table("Ten trees on 100,000 taxa", "`repair --rooted`", "With `--lengths`", "With `--ages`")
    for make in (generate.random_tree, generate.caterpillar):
        path = bench.input(f"dated-{make.__name__}", lambda rng, make=make: large(make, rng))
        given = TREEACCORD, "repair", path, "--rooted"
        row(make.__name__, *(bench.once(*given, *own) for own in ([], ["--lengths"], ["--ages"])))
