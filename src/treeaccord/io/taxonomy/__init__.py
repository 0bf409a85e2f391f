"""The stage for ``--taxonomy``: finds the tips in it, and keeps only what lies above those."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from zlib import crc32

from ...errors import InputError
from ...limits import checkpoint, paced, without_cycle_collection
from ...trees.collection import Replaced, TreeCollection
from ...trees.taxa import Taxa, name_key
from ...trees.taxonomy import Taxonomy
from ...trees.topology import Sides, ints, marks, preorder
from ...wording import counted, excerpt, listed
from ..document import Document
from ..files.load import load
from ..names.relabel import holders
from ..names.rewritten import can_be_one, loose_key, ott_number
from ..options import Path
from .higher import with_members
from .listing import Listing
from .source import ambiguity, read_listing

_NAMES_AT_ONCE, _LISTED = 50_000, 5
_Places = dict[str, int]
"""The node of the listing for each name."""
_Keys = Callable[[Sequence[str]], Iterable[str | None]]


@without_cycle_collection()
def with_taxonomy(
    trees: TreeCollection, path: Path, encoding: str | None, renamed: Callable[[str], str] | None
) -> TreeCollection:
    """The trees with higher taxa replaced by their members, and with the taxonomy of their tips."""
    document, table = load(path, encoding), trees.table
    listing = read_listing(document, table.__contains__)
    found = _candidates(listing, trees, renamed, loosely=trees.edits.join_names)
    gone = [node for name in trees.edits.exclude for node in found.pop(name, ())]
    if not found:
        raise _nothing_shared(document, listing, trees)
    places = _places(document, listing, found)
    replaced = _to_replace(trees, _cut(listing, places))
    lacking = [name for name in trees.taxa if name not in places]
    for name, _ in replaced:
        del places[name]
    # A pipe cannot be read again.
    source = os.path.abspath(path) if path != "-" and os.path.isfile(path) else document
    whole = partial(_whole, source, encoding, crc32(document.data), table, places, gone)
    taxonomy = replace(_cut(listing, places), whole=whole)
    warnings = [*document.warnings, *_warnings(document.source, taxonomy, replaced, lacking)]
    trees = with_members(trees, replaced)
    return replace(trees, taxonomy=taxonomy, warnings=(*trees.warnings, *warnings))


def _candidates(
    listing: Listing, trees: TreeCollection, renamed: Callable[[str], str] | None, *, loosely: bool
) -> dict[str, list[int]]:
    """The nodes that each tip or excluded name may be, by the first kind of key that finds any."""
    spellings = {name: [name] for name in (*trees.taxa, *trees.edits.exclude)}
    for alias, _ in trees.table.aliases:
        if (taxon := trees.table.find(alias)) is not None:
            spellings[trees.taxa[taxon]].append(alias)
    kinds: list[_Keys] = [partial(map, name_key)]
    if renamed is not None:
        kinds.append(lambda names: map(name_key, map(renamed, names)))
    if loosely:
        kinds = [partial(map, ott_number), *kinds, _loose_keys]
    found: dict[str, list[int]] = {}
    for keys_of in kinds:
        wanted: dict[str | None, list[str]] = {}
        for tip in (own for own in spellings if own not in found):
            for key in filter(None, set(keys_of(spellings[tip]))):
                wanted.setdefault(key, []).append(tip)
        for start in range(0, len(listing.names) if wanted else 0, _NAMES_AT_ONCE):
            checkpoint("reading the taxonomy")
            names = listing.names[start : start + _NAMES_AT_ONCE]
            for node, own in enumerate(keys_of(names), start):
                for tip in wanted.get(own, ()):
                    if keys_of is not _loose_keys or _is_rewritten(spellings[tip], listing, node):
                        found.setdefault(tip, []).append(node)
    return found


def _loose_keys(names: Sequence[str]) -> list[str]:
    return loose_key("\n".join(names)).split("\n")


def _is_rewritten(spellings: list[str], listing: Listing, node: int) -> bool:
    name = listing.names[node]
    return all(can_be_one(own, name) for own in spellings if loose_key(own) == loose_key(name))


def _nothing_shared(document: Document, listing: Listing, trees: TreeCollection) -> InputError:
    node = next((at for at in reversed(range(len(listing.names))) if listing.names[at]), 0)
    cause = (
        f"the taxonomy shares no name with the trees: it has {excerpt(listing.names[node])} here, "
        f"and they have {excerpt(trees.taxa[0])}"
    )
    if not trees.edits.join_names and _candidates(listing, trees, None, loosely=True):
        cause += "; --join-names would match some"
    return InputError(cause, document.source, listing.line_of(node))


def _places(document: Document, listing: Listing, found: Mapping[str, list[int]]) -> _Places:
    """One node for each tip. A repeated row is no second place, nor a subgenus of the same name."""
    parent, places = listing.parent, {}
    inner = set(parent) if any(len(nodes) > 1 for nodes in found.values()) else set()
    for tip, nodes in paced(found.items()):
        if len(nodes) > 1:
            leaves = {parent[node]: node for node in reversed(nodes) if node not in inner}
            higher = inner.intersection(nodes)
            # A leaf adds nothing if the name is also beside it, or lower down under its parent.
            covered = {own for node in (*higher, *leaves) for own in listing.ancestors(node)}
            nodes = [*higher, *(node for above, node in leaves.items() if above not in covered)]
            nodes = sorted(node for node in nodes if higher.isdisjoint(listing.ancestors(node)))
        if len(nodes) > 1:
            raise ambiguity(document, listing, tip, nodes)
        places[tip] = nodes[0] if nodes else min(higher)
    return places


def _cut(listing: Listing, places: _Places) -> Taxonomy:
    """What lies above the tips. Each hangs from its own node, where it may have members too."""
    number, parent = {0: 0}, listing.parent
    for node in paced(places.values()):
        while node not in number:
            number[node], node = len(number), parent[node]
    above = ints(number.get(parent[node], -1) for node in number)
    above.extend(number[node] for node in places.values())
    shape, origin = preorder(above, ints([-1]) * len(number) + ints(range(len(places))))
    old, own = list(number), set(places.values())
    inner = ((new, old[at]) for new, at in enumerate(origin) if at < len(old))
    names = {new: listing.names[at] for new, at in inner if listing.names[at] and at not in own}
    return Taxonomy(shape, tuple(places), names)


def _to_replace(trees: TreeCollection, taxonomy: Taxonomy) -> Replaced:
    """The tips with members in other trees, lowest first; each with its members that stay."""
    shape = taxonomy.on(trees.table)
    sides, replaced = Sides(shape), dict[int, list[int]]()
    tips: dict[int, list[int]] = {}
    for taxon, above in zip(shape.taxon, shape.parent, strict=True):
        if taxon >= 0:
            tips.setdefault(above, []).append(taxon)
    higher = [node for node, own in tips.items() if len(sides.span(node)) > len(own)]
    where = holders(trees, sides.leaves if higher else ())
    for node in sorted(higher, reverse=True):
        checkpoint()
        members = sorted(
            own for own in set(sides.below(node)) - {*tips[node]} if own not in replaced
        )
        for taxon in tips[node]:
            if members and len(where[taxon].union(*map(where.__getitem__, members))) > 1:
                replaced[taxon] = members
    return tuple((trees.taxa[taxon], trees.table.named(own)) for taxon, own in replaced.items())


def _warnings(
    source: str, taxonomy: Taxonomy, replaced: Replaced, lacking: list[str]
) -> Iterator[str]:
    """What was replaced, which tips the taxonomy lacks, and which names it has twice."""
    if replaced:
        which = listed([f"{name} by {len(own):,}" for name, own in replaced], _LISTED)
        what = counted(len(replaced), "higher taxon")
        yield f"{what} replaced by members from the other trees: {which} (info lists all)"
    if lacking:
        what = counted(len(lacking), "tip")
        yield f"{source} lacks {what}, which only the trees can place: {listed(lacking, _LISTED)}"
    ends, last, twice = taxonomy.shape.ends(), dict[str, int](), dict[str, None]()
    for node, name in taxonomy.names.items():
        if node >= ends[last.setdefault(name, node)]:
            twice[name] = None
    if twice:
        which = listed(list(twice), _LISTED)
        yield f"{source} has names under two parents, each taken as two taxa: {which}"


@without_cycle_collection()
def _whole(
    source: Path | Document,
    encoding: str | None,
    checksum: int,
    table: Taxa,
    places: _Places,
    gone: list[int],
) -> Taxonomy:
    """The taxonomy with all its tips, but for those at or below the nodes that are `gone`."""
    document = source if isinstance(source, Document) else load(source, encoding)
    if crc32(document.data) != checksum:
        raise document.error("the taxonomy has changed since the trees were read")
    listing = read_listing(document, table.__contains__)
    names, everything, excluded = listing.names, dict(places), set(gone)
    is_inner = marks(islice(listing.parent, 1, None), len(names))
    seen = {name_key(names[node]) for node in (*places.values(), *gone)}
    seen.update(name_key(name) for node, name in enumerate(names) if is_inner[node])
    for node, name in enumerate(paced(names)):
        if name and (key := name_key(name)) not in seen and name not in table:
            seen.add(key)
            if not excluded or excluded.isdisjoint(listing.ancestors(node)):
                everything[name] = node
    return _cut(listing, everything)
