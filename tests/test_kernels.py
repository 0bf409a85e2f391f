"""What the kernels must avoid to mean the same on every system."""

import re

import pytest

from tests.inputs import PROJECT

KERNELS = [p for p in (PROJECT / "src").rglob("*") if p.suffix in (".pyx", ".pxd", ".pxi")]

# Cython works out a bare number in a C long, which has 32 bits on Windows.
IN_A_LONG = re.compile(
    r"""\b\d+\s*\*\*                     # a power of a bare number
      | \b\d+\s*<<\s*(?:3[1-9]|[4-9]\d)   # one that is shifted past 31 bits
      | \b(?:cdef|unsigned)\s+long\s+(?!long) | <long>""",
    re.X,
)


@pytest.mark.parametrize("code", ["2**62", "1 << 40", "cdef long size", "<long>size"])
def test_the_pattern_finds_them(code):
    assert IN_A_LONG.search(code)


def test_no_kernel_relies_on_the_size_of_a_long():
    assert len(KERNELS) > 20
    for path in KERNELS:
        code = re.sub(r'""".*?"""|#[^\n]*', "", path.read_text("utf-8"), flags=re.S)
        assert not IN_A_LONG.search(code), path
