"""Rules of style that no linter has."""

import ast
import re

import pytest

from tests.inputs import PROJECT

SOURCE = PROJECT / "src" / "treeaccord"
PARTS = sorted(path for path in SOURCE.iterdir() if path.suffix == ".py" or "_" not in path.name)
each_part = pytest.mark.parametrize("part", PARTS, ids=lambda path: path.name)
LONG = 12
"""In lines. From here on, a function must say what it is for."""


def files(part, *endings):
    return [path for path in (part, *part.rglob("*")) if path.suffix in endings]


def undocumented(text):
    """The lines of the classes and long functions without a docstring, in Python or Cython."""
    opening = r"^( *)(?:(?:cdef )?(class)|def|cp?def(?=[^=\n]*\w\())\b"
    for found in re.finditer(opening + r"(?:[^\n]*\(\n(?:\1 [^\n]*\n)+\1\))?[^\n]*:\n", text, re.M):
        body = re.match(rf"(?:\n*{found[1]} [^\n]*\n)*", text[found.end() :])[0]
        is_long = found[0].count("\n") + body.count("\n") >= LONG
        needs_one = found[2] or (is_long and "__init__(" not in found[0])
        if needs_one and not body.lstrip().startswith(('"""', 'r"""')):
            yield text.count("\n", 0, found.start()) + 1


def sums_of_truth(text):
    """The lines that do arithmetic on what is plainly a truth value."""

    def is_truth(node):
        if isinstance(node, ast.Call):
            return ast.unparse(node.func) in ("bool", "any", "all", "isinstance")
        if isinstance(node, ast.Name | ast.Attribute):
            return re.search(r"(^|[._])(is|has)_\w+$", ast.unparse(node))
        return isinstance(node, ast.Compare) or isinstance(getattr(node, "op", None), ast.Not)

    for node in ast.walk(ast.parse(text)):
        is_arithmetic = isinstance(getattr(node, "op", None), ast.Add | ast.Sub | ast.Mult)
        if is_arithmetic and any(map(is_truth, ast.iter_child_nodes(node))):
            yield node.lineno


def test_the_rules_find_what_they_should():
    body = "    a = 1\n" * LONG
    assert list(undocumented(f"def f(\n    a,\n) -> None:\n{body}class A:\n    a = 1\n")) == [1, 16]
    assert list(undocumented(f"cdef int f(int a) except -1:\n{body}def g():\n    a = 1\n")) == [1]
    assert not list(undocumented(f'def f():\n    """Why."""\n{body}'))
    assert sorted(sums_of_truth("a = [1] * (b < 2)\na += is_b\na = b * c")) == [1, 2]


@each_part
def test_classes_and_long_functions_say_what_they_are_for(part):
    paths = files(part, ".py", ".pyx", ".pxi")
    assert [f"{p}:{line}" for p in paths for line in undocumented(p.read_text("utf-8"))] == []


@each_part
def test_a_truth_value_is_no_number(part):
    paths = files(part, ".py")
    assert [f"{p}:{line}" for p in paths for line in sums_of_truth(p.read_text("utf-8"))] == []
