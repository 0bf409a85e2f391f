"""Inputs on which fuzzing found a fault."""

import pytest

from treeaccord import parse


@pytest.mark.parametrize("name", ["<?xml", "#1", ">a"])
def test_a_lone_leaf_is_written_so_that_it_reads_back(name):
    assert parse(parse(f"('{name}');")[0].newick()).taxa == (name,)
