import argparse
import inspect
from typing import get_type_hints

import pytest

import treeaccord
from treeaccord.cli.inputs import add_common_options
from treeaccord.io.options import ReadKeywords, ReadOptions

OPTIONS = get_type_hints(ReadOptions)


def test_type_checkers_see_the_same_options():
    assert get_type_hints(ReadKeywords) == OPTIONS


def test_each_option_has_a_flag_and_a_description():
    add_common_options(parser := argparse.ArgumentParser())
    assert OPTIONS.keys() <= vars(parser.parse_args(["a.nwk"])).keys()
    assert OPTIONS.keys() <= set(treeaccord.read.__doc__.replace(",", " ").split())


@pytest.mark.parametrize("function", [treeaccord.read, treeaccord.parse])
def test_a_reader_shows_its_options_and_takes_no_others(function):
    assert list(inspect.signature(function).parameters)[1:] == list(OPTIONS)
    with pytest.raises(TypeError, match="unexpected keyword argument 'root'"):
        function("(A,B,C);", root=True)
