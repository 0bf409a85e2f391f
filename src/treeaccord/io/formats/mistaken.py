"""Names what a file with no trees is instead, and where it belongs."""

import re

from ..document import NoTreesError

_ALIGNMENT = "this looks like {} alignment, not trees; infer trees from it first"
_AS_COVERAGE = ", or give it as --coverage"
_TABLE = "this looks like a table of which taxa have which loci, not trees; give it as --coverage"
_PARTITIONS = "this looks like a partition file, not trees; give it as --partitions"
_MAP = "this looks like a map of names, not trees; give it as --species-map or --rename"
_JPLACE = (
    "this is a jplace file of placements, not trees; graft them onto its reference tree with "
    "'gappa examine graft' or 'guppy tog'"
)

_CELL = rb"(?:[0-9.]{1,8}+|(?i:true|false))"
_ROW = rb"[^\n]{1,200}?(?:[,;\t ]++%s){2,}+|(?:[01][ \t]++){2,}+\S++" % _CELL
_MAPPING = (
    rb"[^\n:]++:[ \t]*+[^\s,]++(?:,[ \t]*+[^\s,]++)*+|\S++[ \t]++\d++(?:[ \t]++\S++)++"
    rb"|[^\s,;]++[ \t,;]++[^\s,;]++"
)
_KNOWN = (
    (rb">", _ALIGNMENT.format("a FASTA") + _AS_COVERAGE),
    (rb"(?:.*+\n){0,2}?(?:(?:%s)\s*+(?:(?<=\n)|$)){2}" % _ROW, _TABLE),
    (rb"\d++[ \t]++\d++[ \t]*+\n\s*+\S", _ALIGNMENT.format("a PHYLIP") + _AS_COVERAGE),
    (rb"CLUSTAL|MUSCLE|# STOCKHOLM|(?i:#mega|xread|nstates|mxram)", _ALIGNMENT.format("an")),
    (rb"[^\n=]++=[ \t]*+\d++[ \t]*+-[ \t]*+\d", _PARTITIONS),
    (rb"(?:#.*+\n)*+(?:(?:%s)[ \t]*+(?:\n\s*+|$)){2}" % _MAPPING, _MAP),
)


def refuse_json(data: bytes, source: str) -> None:
    json = "this looks like JSON; export the trees as Newick or NEXUS"
    raise NoTreesError(_JPLACE if b'"placements"' in data else json, source)


def refuse_if_known(head: bytes, source: str) -> None:
    for pattern, cause in _KNOWN:
        if re.match(pattern, head):
            raise NoTreesError(cause, source)
