"""Seeded inputs: trees induced from one source tree, with shuffled roots and child orders."""

import random
from collections.abc import Iterable, Sequence

from treeaccord.trees.splits import Restrictor
from treeaccord.trees.topology import Topology, from_parents, ints, tidy


def random_tree(taxa: int, rng: random.Random) -> Topology:
    """Join two subtrees at random until one is left (the Yule-Harding model)."""
    parent, tops = [-1] * taxa, list(range(taxa))
    while len(tops) > 1:
        for _ in range(2):
            at = rng.randrange(len(tops))
            tops[at], tops[-1] = tops[-1], tops[at]
            parent[tops.pop()] = len(parent)
        tops.append(len(parent))
        parent.append(-1)
    return from_parents(parent, [*range(taxa), *[-1] * (taxa - 1)])


def caterpillar(taxa: int, rng: random.Random) -> Topology:
    order = rng.sample(range(taxa), taxa)
    parent = [*range(-1, taxa - 2), *range(taxa - 1), taxa - 2]
    return from_parents(parent, [-1] * (taxa - 1) + order)


def by_chance(taxa: int, trees: int, chance: float, rng: random.Random) -> list[list[int]]:
    """Each taxon is in each tree with this chance, given that it is in some but not in all."""
    members: list[list[int]] = [[] for _ in range(trees)]
    for taxon in range(taxa):
        hosts: list[list[int]] = []
        while not 0 < len(hosts) < trees:
            hosts = [host for host in members if rng.random() < chance]
        for host in hosts:
            host.append(taxon)
    return members


def each_taxon_in(taxa: int, trees: int, times: int, rng: random.Random) -> list[list[int]]:
    members: list[list[int]] = [[] for _ in range(trees)]
    for taxon in range(taxa):
        for host in rng.sample(members, times):
            host.append(taxon)
    return members


def of_size(taxa: int, trees: int, size: int, rng: random.Random) -> list[list[int]]:
    return [rng.sample(range(taxa), size) for _ in range(trees)]


def with_rare_taxa(taxa: int, trees: int, rare: int, rng: random.Random) -> list[list[int]]:
    """As in target capture: the first few taxa are in 0.4% of the loci, and the others in 30%."""
    chances = [0.004] * rare + [0.3] * (taxa - rare)
    return [[t for t, chance in enumerate(chances) if rng.random() < chance] for _ in range(trees)]


def induced(source: Topology, members: Iterable[Sequence[int]]) -> list[Topology]:
    """The trees keep the source's root, where they may have two children."""
    restrictor = Restrictor(source)
    return [restrictor.induce(ints(taxa))[0] for taxa in members if taxa]


def collapsed(tree: Topology, share: float, rng: random.Random) -> Topology:
    tree = tidy(tree)[0]
    return tidy(tree, [node for node in tree.inner_branches() if rng.random() < share])[0]


def newick(tree: Topology, rng: random.Random, *, keep_root: bool = False) -> str:
    """With a random root and child order, so that neither gives a hint."""
    if tree.size == 1:
        return f"(t{tree.taxon[0]});"
    root = 0
    if not keep_root:
        tree = tidy(tree)[0]
        root = rng.choice([0, *tree.inner_branches()])
    neighbours = tree.children()
    parts: list[str] = []
    todo: list[tuple[int, int] | str] = [(root, -1)]
    while todo:
        item = todo.pop()
        if isinstance(item, str):
            parts.append(item)
        elif tree.taxon[item[0]] >= 0:
            parts.append(f"t{tree.taxon[item[0]]}")
        else:
            node, came_from = item
            onward = [v for v in (*neighbours[node], tree.parent[node]) if v not in (came_from, -1)]
            rng.shuffle(onward)
            parts.append("(")
            todo.append(")")
            for other in onward:
                todo += [(other, node), ","]
            todo.pop()
    return "".join(parts) + ";"


def text(trees: Iterable[Topology], rng: random.Random, *, keep_root: bool = False) -> str:
    return "".join(newick(tree, rng, keep_root=keep_root) + "\n" for tree in trees)
