"""Each part imports only from the rows above it in the table of docs/architecture.md."""

import re
from importlib.util import resolve_name

from tests.inputs import PROJECT

SOURCE = PROJECT / "src" / "treeaccord"
EXCEPTION = SOURCE / "trees" / "notebook.py"


def layers():
    table = (PROJECT / "docs/architecture.md").read_text("utf-8").split("\n\n")[2]
    rows = (re.findall(r"`(\w+)`", line.split("|")[1]) for line in table.splitlines())
    return {part: depth for depth, parts in enumerate(rows) for part in parts}


def imported_parts(path):
    """In Python and Cython alike, wherever in the file the import is."""
    package = ".".join(path.relative_to(SOURCE.parent).parts[:-1])
    pattern = r"^\s*(?:from (\S+) c?import \(?\s*(\w+)|c?import (\S+))"
    for module, name, whole in re.findall(pattern, path.read_text("utf-8"), re.M):
        top, part, *_ = [*(whole or f"{resolve_name(module, package)}.{name}").split("."), ""]
        if top == "treeaccord":
            yield part


def test_imports_follow_the_layers():
    depth, edges = layers(), set()
    for path in SOURCE.rglob("*"):
        own = path.relative_to(SOURCE).parts[0].removesuffix(".py")
        if path == EXCEPTION:
            assert set(imported_parts(path)) == {"report"}
        elif path.suffix in (".py", ".pyi", ".pyx", ".pxd") and not own.startswith("__"):
            edges |= {(own, part) for part in imported_parts(path) if part != own}
    assert ("check", "rooting") in edges
    assert [(own, part) for own, part in sorted(edges) if depth[part] >= depth[own]] == []
