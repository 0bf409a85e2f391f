import pytest

from tests.inputs import EXAMPLES
from tests.io.samples import sides
from treeaccord import InputError, UsageError, check, parse

CHAIN = "#NEXUS\nbegin trees;\ntranslate 1 A, 2 B, 3 C, 4 D;\ntree a = ((1,2),3,4);\n"
LAST = "tree b [&lnP=-1] = ((1:0.5[&r={1,2}],3),2,4):0.0;"


@pytest.mark.parametrize("length", range(len(LAST) + 1))
def test_a_tree_that_is_cut_off_is_never_read(length):
    trees = parse(CHAIN + LAST[:length])
    assert len(trees) == 1 + (length == len(LAST)) and "still going" in trees.warnings[0]


@pytest.mark.parametrize(
    "body",
    [
        "begin taxa; taxlabels Homo B C D; end; begin trees; tree t = ((HOMO,b),C,D);",
        "begin taxa; taxlabels Homo B C D; end; begin trees; translate x homo; tree t=((X,2),3,4);",
        "begin trees; tree s = (Homo,B,C,D); tree t = ((homo,B),c,D);",
        "begin trees; translate 1 Ho[a][b[c]]mo, 2 B; tree t = ((1,2),C[x],[y]D);",
        "begin trees; tree t = ((Ho[a, b]mo,B),C,D);",
        "begin data; dimensions nchar=4; format interleave;"
        "\nmatrix\nHomo AC\nB AC\n[x]C A{CG}\nD AC\n"
        "\nhomo GT\nB GT\nC GT\nD GT;end; begin trees; tree t = ((1,b),3,4);",
        "begin smptrees; tree t = ((Homo:{a,1},B:{a,1;b,2}):{b,1e-3},C:{a,1},D:{a,1});",
    ],
)
def test_nexus_by_its_specification(body):
    trees = parse(f"#NEXUS\n{body}\nend;")
    assert (trees.taxa, sides(trees[-1]), trees.warnings) == (("Homo", *"BCD"), {"CD"}, ())


def test_nexus_names_that_differ_in_case_stay_apart_where_they_must():
    assert len(parse("#NEXUS\nbegin trees; tree t = ((a,A),B,C); end;").taxa) == 4


def test_a_history_s_times_add_up():
    assert str(parse("(A:{0,0.5:1,0.25},B:{1,1},C);")[0]) == "(A:0.75,B:1.0,C);"


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("4 1\n((A,B),C,D);\nAnother: ((A,C),B,D);", 1),
        (" 4  2\n((A,B),C,D);\n((A,C),B,D);\n((A,D),B,C);", 2),
        ("((A,B),C,D);\n//End of file\n((A,C),B", 1),
        ("4 1\n((A,B),C,D);\n4 1\n((A,C),B,D);", 2),
        ("2020 1\n((A,B),C,D);\n((A,C),B,D);", 2),
    ],
)
def test_the_notes_of_a_paml_file(text, count):
    assert len(parse(text)) == count


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("((A,(B)#H1),(C,#H1),D);", "network"),
        ("((A,(B)x#LGT2:1),(C,x#LGT2:1),D);", "network"),
        ("((A,B#H1),(C,B#H1),D);", "network"),
        ("((A,(B)#1),(C,#1),D);", "network"),
        ("((A,#H3:::0.4),(C,(B)#H3:::0.6),D);", "network"),
        ("#NEXUS\nbegin networks; network n = ((A,(B)#H1),(C,#H1)); end;", "network"),
        ('{"version":3,"placements":[],"tree":"((A{0},B{1}),C{2});"}', "jplace"),
        ("((A:0.1\n2,B),C,D);", "wrapped"),
        ("((A:1e\n-2,B),C,D);", "wrapped"),
        ("(('Homo\nsapiens',B),C,D);", "wrapped"),
        ("a1\tA\na2\tA\n", "--species-map"),
        ("A 2 a1 a2\nB 1 b1\n", "--species-map"),
        ("2 3\nA 1 0 1\nB 1 1 0\n", "--coverage"),
        ("2 3\n1 0 1 A\n1 1 0 B\n", "--coverage"),
        ("Species\tx\ty\nMeanLength\t9.5\t8\nA\t9\t0\n", "--coverage"),
        ("DNA, a = 1-10\n", "--partitions"),
    ],
)
def test_errors_name_the_real_cause(text, words):
    with pytest.raises(InputError, match=words):
        parse(text)


def test_a_sample_may_be_named_like_a_hybrid():
    assert len(parse("((A#H1,B),C,D);").taxa) == 4


@pytest.mark.parametrize(
    "text", ["(((A:1,B:1)'14':1,C:2)'13':1,D:3,E:3);", "(((((A,B)12,C)11,D)10,E)9,F,G)8;"]
)
def test_node_numbers_are_no_support(text):
    with pytest.raises(UsageError, match="node numbers"):
        parse(text, min_support=70)
    trees = parse(text + "((A,B)60,C,D);", min_support=70)
    assert sides(trees[0]) == sides(parse(text)[0]) and "node numbers" in trees.warnings[0]
    assert not sides(parse(text, min_support=70, support_field=1)[0])


@pytest.mark.parametrize(
    "text", ["((A:1,B:2)'95':1,C:1,(D:1,E:3)'60':1);", "(((((A,B)100,C)99,D)98,E)97,F,G);"]
)
def test_support_is_not_taken_for_numbers(text):
    assert not parse(text, min_support=70).warnings


def test_support_above_100():
    assert "700" in parse("((A,B)1000,C,(D,E)412);", min_support=70).warnings[0]
    assert not parse("((A,B)1000,C,(D,E)412);", min_support=700).warnings
    assert "mixed" in parse("((A,B)1000,C,D);((A,B)100,C,D);", min_support=700).warnings[0]


def test_only_a_conflict_that_needs_short_branches_is_blamed_on_them():
    other = "((A:1,C:1):1,B:1,D:1);"
    assert check("((A:1,B:1):0,C:1,D:1);" + other).conflict.short_branches == (1,)
    assert not check("((A:0,B:0):1,C:0,D:0);" + other).conflict.short_branches


@pytest.mark.parametrize(
    ("words", "meant"),
    [
        ("chek FILE", "check"),
        ("check FILE --min-suport 70", "--min-support"),
        ("check FILE --species m", "--species-map or --species-pattern"),
        ("compare FILE --refrence FILE", "--reference"),
        ("verify FILE --resutl=r.json", "--result"),
        ("repair FILE --drop taxon", "taxa"),
        ("check FILE --outgroup homo_sapien", "Homo_sapiens"),
        ("repair FILE --keep COXI", "COX1"),
    ],
)
def test_the_nearest_match_is_suggested(run, words, meant):
    code, _, err = run(*(EXAMPLES / "genes.nwk" if own == "FILE" else own for own in words.split()))
    assert code == 2 and f"did you mean {meant}?" in err
