"""Reads a saved result, trusting nothing in it."""

import json
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeVar

from ..errors import InputError
from ..io import parse
from ..io.files.load import load
from ..io.options import Path
from ..io.tree_weights import HEAVIEST
from ..trees.collection import SCHEMA, Edits, Species, Thresholds, TreeCollection
from ..trees.topology import Topology, ints
from ..trees.tree import Tree

T = TypeVar("T")
_KINDS = {bool: "true or false", int: "a whole number", str: "text", list: "a list"}


class Saved:
    """A JSON object whose keys are checked as they are taken."""

    def __init__(self, content: object, source: str) -> None:
        self.source = source
        if not isinstance(content, Mapping):
            raise self.error("this is not a treeaccord result: expected a JSON object")
        self.content: Mapping[str, Any] = content

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.source)

    def get(self, key: str, kind: type[T]) -> T:
        return self._checked(self.content.get(key), kind, f'"{key}"')

    def each(self, key: str, kind: type[T]) -> list[T]:
        return [self._checked(item, kind, f'each of "{key}"') for item in self.get(key, list)]

    def number(self, key: str) -> float:
        return self._number(self.content.get(key), key)

    def _number(self, value: object, key: str) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
            raise self.error(f'this is not a whole result: "{key}" must be a number')
        return value

    def thresholds(self) -> Thresholds:
        given = {key for key, value in self.content.items() if value is not None}
        return Thresholds(
            self.number("min_support") if "min_support" in given else None,
            self.get("support_field", str) if "support_field" in given else None,
            self.number("min_length") if "min_length" in given else None,
        )

    def edits(self) -> Edits:
        """What reading did to the taxa."""
        given, species = {key for key, value in self.content.items() if value}, None
        if "species" in given:
            rule = self.part("species")
            pattern = None if rule.content.get("pattern") is None else rule.get("pattern", str)
            tips = rule.part("map")
            pairs = tuple(sorted((tip, tips.get(tip, str)) for tip in tips.content))
            species = Species(pattern, pairs, rule.thresholds())
        exclude = tuple(self.each("exclude", str)) if "exclude" in given else ()
        replaced = None
        if "taxonomy" in given:
            higher = self.part("taxonomy").part("replaced")
            replaced = tuple((name, tuple(higher.each(name, str))) for name in higher.content)
        return Edits(exclude, "join_names" in given, species, replaced)

    def tree_weights(self, count: int) -> list[Fraction]:
        if self.content.get("tree_weights") is None:
            return [Fraction(1)] * count
        weights = self.get("tree_weights", list)
        values = [Fraction(str(self._number(weight, "tree_weights"))) for weight in weights]
        if len(values) != count or min(values) < 0 or max(values) > HEAVIEST:
            cause = f'"tree_weights" must have a number from 0 to {HEAVIEST:g} for each tree'
            raise self.error(cause)
        return values

    def part(self, key: str) -> "Saved":
        return Saved(self.get(key, dict), self.source)

    def _checked(self, value: object, kind: type[T], what: str) -> T:
        if not isinstance(value, kind) or (kind is int and isinstance(value, bool)):
            expected = _KINDS.get(kind, "an object")
            raise self.error(f"this is not a whole result: {what} must be {expected}")
        return value

    def tree(self, newick: str, rooted: bool) -> Tree:
        try:
            trees = parse(newick, rooted=rooted)
        except InputError as error:
            raise self.error(f"a tree in the result is broken: {error}") from None
        if len(trees) != 1:
            raise self.error("the result has several trees where one belongs")
        return trees[0]

    def without(self, names: list[str], rooted: bool) -> "Saved":
        """A repair whose trees lack these tips."""

        def pruned(newick: str) -> str:
            tree = self.tree(newick, rooted)
            gone = set(map(tree.table.find, names))
            return str(tree.restricted(bytes([own not in gone for own in range(tree.table.size)])))

        if not names:
            return self
        content = {**self.content, "supertree": pruned(self.get("supertree", str))}
        for key in ("consensus", "backed"):
            if content.get(key) and self.part(key).content.get("tree") is not None:
                content[key] = {**content[key], "tree": pruned(self.part(key).get("tree", str))}
        return Saved(content, self.source)

    def shape(self, newick: str, trees: TreeCollection) -> tuple[Topology, list[str]]:
        return on_table(self.tree(newick, trees.table.rooted), trees)


def open_result(result: Mapping[str, Any] | Path) -> Saved:
    """A result of a known schema, from a dict or from the path of its JSON."""
    if isinstance(result, Mapping):
        saved = Saved(result, "the result")
    else:
        document = load(result)
        try:
            saved = Saved(json.loads(document.data), document.source)
        except json.JSONDecodeError as error:
            cause = f"this is not JSON: {error.msg}"
            raise InputError(cause, document.source, error.lineno, error.colno) from None
        except (ValueError, RecursionError):
            raise document.error("this is not a treeaccord result") from None
    if (schema := saved.get("schema", int)) != SCHEMA:
        raise saved.error(f"schema {schema} is unknown; is it from a later release?")
    return saved


def on_table(tree: Tree, trees: TreeCollection) -> tuple[Topology, list[str]]:
    """A tree from elsewhere in the collection's numbering, and the names that are new to it."""
    numbers = ints()
    strangers: list[str] = []
    for name in tree.table.names:
        number = trees.table.find(name)
        if number is None:
            number = trees.table.size + len(strangers)
            strangers.append(name)
        numbers.append(number)
    numbers.append(-1 if trees.table.root is None else trees.table.root)
    return tree.topology.relabel(numbers), strangers
