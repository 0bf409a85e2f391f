"""Each part imports only from the rows above it in docs/architecture.md, and never in a circle."""

import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from tests.inputs import PROJECT

SOURCE = PROJECT / "src" / "treeaccord"


def layers():
    table = (PROJECT / "docs/architecture.md").read_text("utf-8").split("\n\n")[2]
    rows = (re.findall(r"`(\w+)`", line.split("|")[1]) for line in table.splitlines())
    return {part: depth for depth, parts in enumerate(rows) for part in parts}


def module_of(path):
    return ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts).removesuffix(".__init__")


def imported_names(text, package):
    """In full, in Python and Cython alike, wherever in the file the import is."""
    pattern = r"^ *(?:from (\S+) )?c?import (\([^)]*|.*)"
    for module, names in re.findall(pattern, re.sub(r"#.*", "", text), re.M):
        for name in re.findall(r"([\w.]+)(?: as \w+)?", names):
            yield f"{resolve_name(module, package)}.{name}" if module else name


def imports(*, for_types):
    """The modules of ours that each one imports; `for_types`, also in stubs and for mypy alone."""
    endings = (".py", ".pyx", ".pxd", ".pxi", ".pyi") if for_types else (".py", ".pyx", ".pxd")
    paths = [path for path in SOURCE.rglob("*") if path.suffix in endings]
    graph = {module_of(path): set() for path in paths}
    for path in paths:
        text = path.read_text("utf-8")
        for included in re.findall(r'^include "(.+)"', text, re.M):
            text += (path.parent / included).read_text("utf-8")
        if not for_types:
            text = re.sub(r"^( *)if TYPE_CHECKING:\n(?:\1 .*\n|\n)*", "", text, flags=re.M)
        for name in imported_names(text, module_of(path.parent)):
            module = name if name in graph else name.rpartition(".")[0]
            if module in graph:
                graph[module_of(path)].add(module)
    return graph


def test_imports_follow_the_layers():
    def part(module):
        return (module + ".__init__").split(".")[1]

    depth, graph = layers(), imports(for_types=True)
    edges = {(part(module), part(other)) for module in graph for other in graph[module]}
    edges = {(own, other) for own, other in edges if own != other and not own.startswith("__")}
    assert ("check", "rooting") in edges
    assert [(own, other) for own, other in sorted(edges) if depth[other] >= depth[own]] == []


def test_no_modules_import_each_other_in_a_circle():
    graph = imports(for_types=False)
    assert "treeaccord.verify.quartets" in graph["treeaccord.check.evidence"]  # In a function.
    assert "treeaccord.stand" not in graph["treeaccord"]  # Under TYPE_CHECKING.
    TopologicalSorter(graph).prepare()  # Raises a CycleError that names the circle.
