"""The same two trees in each format, and ways to compare what was read."""

from tests.oracle import from_shape, plain

NEWICK = "((Müller,B),(C,D),E);\n((Müller,C),(B,D),E);\n"
NEXUS = """#NEXUS
[a comment [inside; another]]
begin taxa; title one; taxlabels X Y; end;
begin taxa; title 'the two'; dimensions ntax=5; taxlabels Müller B C D E; end;
begin characters; matrix Müller AC'GT 'a;b' ACGT; end;
begin taxa; title three; taxlabels Z; end;
Begin Trees; link taxa = the_two;
  UTREE * first = [&U] ((1,2),(3,D),5);
EndBlock;
begin trees; translate a 'Müller', b B, c C, d D, e E;
  tree 'the second'[&lnP=-1]=((a,c),(b,d),e);
end;
"""
TNT = """xread 'data' 1 5
Müller 0
B 0
C 1
D 1
E 1
;
tread 'two trees'
((0 1 )=90 (2 3 ) 4 )*
((Müller C)(B D) E);
proc-;
"""


def clades(*groups):
    leaf = "<clade><name>{}</name></clade>".format
    inner = "".join(f"<clade>{leaf(a)}{leaf(b)}</clade>" for a, b in groups)
    return f"<phylogeny><clade>{inner}{leaf('E')}</clade></phylogeny>"


def edges(*leaves):
    nodes = "".join(f'<node id="n{i}" otu="o{taxon}"/>' for i, taxon in enumerate(leaves))
    pairs = zip("rraabbr", ["a", "b", "n0", "n1", "n2", "n3", "n4"], strict=True)
    links = "".join(f'<edge source="{source}" target="{target}"/>' for source, target in pairs)
    return f'<tree>{nodes}<node id="a"/><node id="r"/><node id="b"/>{links}</tree>'


PHYLOXML = f"<phyloxml>{clades(('Müller', 'B'), 'CD')}{clades(('Müller', 'C'), 'BD')}</phyloxml>"
OTUS = "".join(f'<otu id="o{i}" label="{name}"/>' for i, name in enumerate(["Müller", *"BCDE"]))
NEXML = (
    f'<?xml version="1.0" encoding="ISO-8859-1"?>\n<nex:nexml><otus>{OTUS}</otus>'
    f"<trees>{edges(0, 1, 2, 3, 4)}{edges(0, 2, 1, 3, 4)}</trees></nex:nexml>"
)
SAMPLES = {"newick": NEWICK, "nexus": NEXUS, "tnt": TNT, "phyloxml": PHYLOXML, "nexml": NEXML}


def reading(trees):
    return [plain(tree) for tree in trees]


def sides(tree):
    """Each split as its side without the first taxon."""
    return {"".join(tree.table.named(side)) for side in from_shape(tree.topology).splits}
