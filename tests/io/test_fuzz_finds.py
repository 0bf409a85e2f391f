"""Inputs on which fuzzing found a fault."""

import pytest

from treeaccord import parse


@pytest.mark.parametrize("name", ["<?xml", "#1", ">a"])
def test_a_lone_leaf_is_written_so_that_it_reads_back(name):
    assert parse(parse(f"('{name}');")[0].newick()).taxa == (name,)


@pytest.mark.parametrize(
    "text",
    ["tread ('a\nb' c);", "#NEXUS begin trees; translate 1 'a\nb'; tree t = (1,c); end;"],
)
def test_a_line_break_in_a_name_is_a_blank(text):
    assert parse(text)[0].newick() == "('a b',c);"
