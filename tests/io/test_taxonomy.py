"""Reading with a taxonomy: its forms, higher taxa as tips, and the Open Tree's labels."""

import pickle

import pytest

from tests.inputs import SHARED, needs_shared
from tests.oracle import plain
from treeaccord import InputError, UsageError, check, parse, read, repair, verify

TREE = "(((D_a,D_b)D,(T_a)T)F,((E_a,E_b)E)G)O;"
TABLE = "order,family,genus,species\nO,F,D,D a\nO,F,D,D b\nO,F,T,T a\nO,G,E,E a\nO,G,E,E b\n"
STUDIES = "((D,T_a),E_a);((D_a,E_a),D_b);"


@pytest.fixture
def given(tmp_path):
    def parsed(trees, taxonomy, **options):
        (path := tmp_path / "taxonomy").write_bytes(taxonomy.encode())
        return parse(trees, taxonomy=path, **{"rooted": True} | options)

    return parsed


def same(tree, text):
    return plain(tree, "root") == plain(text, "root")


@pytest.mark.parametrize(
    "taxonomy",
    [
        TREE,
        f"#NEXUS\nbegin trees; tree t = {TREE} end;",
        "((D_a,T_a)F,E_a);((D_a,D_b)D,T_a);",
        TABLE,
        TABLE.replace("O,F,D,D b", "o,F,D,D b"),
        TABLE.replace(",", "\t").replace("\n", "\r\n"),
        "\ufeffsep=;\nMy list (2020)\n\n" + TABLE.replace(",", ";") + ";;;\n",
        'id,Species,note,GENUS\n1,D a,"x,\ny",D\n2, D_b ,,D\n2,D b,,D\n3,T a,,T\n4,E a,,NA\n',
        "family,subfamily,genus,species\nF,S,D,D a\nF,,D,D b\nF,,D,D a\nF,,T,T a\n,,,E a\n",
        "genus,subgenus,species\nD,D,D a\nD,X,D b\nT,,T a\nE,,E a\n",
    ],
)
def test_a_higher_taxon_gives_way_to_its_members_one_by_one(given, taxonomy):
    trees = given(STUDIES, taxonomy)
    assert same(trees[0], "((D_a,D_b,T_a),E_a);")
    result = check(trees)
    assert not result and result.to_dict()["taxonomy"] == {"replaced": {"D": ["D_a", "D_b"]}}
    assert len(trees.warnings) == 1 and "D by 2" in trees.warnings[0]
    assert pickle.loads(pickle.dumps(trees)) == trees
    assert verify(parse(STUDIES, rooted=True), result=result.to_dict()).valid


def test_a_footnote_is_no_taxon(given):
    trees = given(STUDIES, TABLE + "After our own notes\n")
    assert "line 7: skipped" in trees.warnings[0]
    assert repair(trees, complete=True).taxonomy.added == ("E b",)


def test_epithets_get_their_genus(given):
    trees = given("(Poa,X);(Poa_annua,X);", "genus,species\nPoa,annua\nPoa,alpina\n")
    assert trees.edits.replaced == (("Poa", ("Poa_annua",)),)


@pytest.mark.parametrize(
    ("trees", "first"),
    [
        ("((D,T_a),E_a);(T_a,E_b);", "((D,T_a),E_a);"),
        ("((D,T_a),(D_a,E_a));(D_a,D_b);", "((D_b,T_a),(D_a,E_a));"),
        ("((F,E_a),(D,E_b));(D_a,T_a);", "((T_a,E_a),(D_a,E_b));"),
        ("((F,E_a),E_b);(D,T_a);", "((D,T_a,E_a),E_b);"),
        ("D;(D_a,D_b);", "(D_a,D_b);"),
    ],
)
def test_members_that_are_absent_present_or_nested(given, trees, first):
    assert same(given(trees, TREE)[0], first)


def test_it_is_matched_after_renaming_and_species(given):
    trees = given("((Old,x1),y1);((a1,a2),y1);", TREE, rename={"Old": "D"},
                  species_map={"a1": "D_a", "a2": "D_a", "x1": "T_a", "y1": "Q"})  # fmt: skip
    assert same(trees[0], "((D_a,T_a),Q);")
    assert sum("lacks 1 tip" in own and own.endswith("Q") for own in trees.warnings) == 1


@pytest.mark.parametrize(
    ("taxonomy", "line", "words"),
    [
        (TABLE + "O,G,E,D a\n", 7, "'D_a', a tip of the trees, is under 'E' here, .*'D' on line 2"),
        (TABLE + "O,G,D,D c\n", 7, "'D', a tip of the trees, is under 'G' here, .*'F' on line 2"),
        ("((D_a,D_b)D,\n(D_a)T);", 2, "no hierarchy"),
        ("genus,species\nPoa,Poa annua\n", 2, "shares no name.*'Poa annua'"),
        ("a,b\n1,2\n", 1, "expected a taxonomy"),
        ("", 1, "expected a taxonomy"),
        ("genus,species\n", 1, "no name follows"),
        ("genus,species,Genus\n", 1, "two columns"),
        ('genus,species\nD,"D a\nD,D b\n', 3, "quote"),
        ("((D_a)D)F;\n((D_b)F)D;", 2, "both within"),
        ("(D_a,X)D;\n(D_a,Y)T;", 2, "under 'T' here"),
    ],
)
def test_a_bad_taxonomy(given, taxonomy, line, words):
    with pytest.raises(InputError, match=words) as caught:
        given(STUDIES, taxonomy)
    assert caught.value.line == line


def test_a_homonym_that_no_tip_uses_does_no_harm(given):
    trees = given(STUDIES, TABLE + "P,H,T,T z\nP,H,X,X a\nP,I,Y,X a\n")
    assert len(trees.warnings) == 1 and "X a" not in trees.taxonomy.tips


def test_a_result_is_verified_only_as_it_was_made(given):
    with pytest.raises(UsageError, match="without --taxonomy"):
        verify(given(STUDIES, TREE), result=check(parse(STUDIES, rooted=True)))


def test_names_with_one_ott_number(given):
    text = "(('A x_node1_ott1',G_node2_ott9),C_node3_ott3);((Ay_node7_ott1,ott3),B_node8_ott2);"
    assert any("--join-names" in own for own in parse(text).warnings)
    trees = given(text, "((Other_ott1)H_ott8,(B_ott2)Genus_ott9,C_ott3);", join_names=True)
    assert trees.taxa == ("A x_ott1", "C_ott3", "B_ott2")
    assert verify(parse(text, rooted=True), result=repair(trees).to_dict()).valid


def test_two_tips_of_one_tree_are_never_joined():
    trees = parse(
        "(A_node1_ott1,A_node2_ott1,B);(A_node3_ott1,B);(A_node4_ott1,B);", join_names=True
    )
    assert trees.taxa == ("A_node1_ott1", "A_node2_ott1", "B", "A_ott1")


@pytest.mark.parametrize("options", [{}, {"species_pattern": "^([^_]+)"}])
def test_a_leaf_that_is_an_inner_label_points_to_the_option(options):
    trees = parse("((A_1,B_1)X_1,(C_1,D_1));((A_1,B_1),(C_1,D_1),X_1);", **options)
    assert any(own.startswith("X_1: both") and "--taxonomy" in own for own in trees.warnings)


@needs_shared
def test_the_birds_become_the_open_trees_own():
    folder = SHARED / "synthesis"
    trees = read(folder / "aves_sources.nwk", taxonomy=folder / "aves_taxonomy.nwk",
                 rooted=True, join_names=True)  # fmt: skip
    assert (len(trees.taxa), len(trees.edits.replaced)) == (9548, 245)
    prepared = read(folder / "aves_prepared.nwk", rooted=True)
    sizes = [
        [(own.size, own.leaf_count()) for own in both.topologies()] for both in (trees, prepared)
    ]
    assert sizes[0] == sizes[1]
