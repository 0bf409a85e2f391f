import csv
import json
import pickle
import random
import shutil
import subprocess

import pytest
from hypothesis import given

import treeaccord
from benchmarks import damage, generate
from tests.discord import twin
from tests.inputs import EXAMPLES, SHARED, needs_shared, rngs
from tests.oracle import from_shape, plain, sides_of
from treeaccord.trees.topology import marks, restrict

IQTREE = shutil.which("iqtree2") or shutil.which("iqtree")


def genes_of(source, count, rng, chance=1, collapse=0, moves=2):
    taxa = source.leaf_count()
    for _ in range(count):
        shape = source
        for _ in range(rng.randint(0, moves)):
            shape = damage.leaves_moved(shape, 1, rng)
        members = [own for own in range(taxa) if rng.random() < chance] or [0]
        yield generate.collapsed(generate.induced(shape, [members])[0], collapse, rng)


def random_case(rng, chance=None):
    source = rng.choice([generate.random_tree, generate.caterpillar])(rng.randint(4, 16), rng)
    own = chance or rng.choice([1, 0.8, 0.5])
    genes = [*genes_of(source, rng.randint(1, 12), rng, own, rng.choice([0, 0.3]), 3)]
    kept = [own for own in source.leaves() if chance or own in genes[0].taxon or rng.random() < 0.9]
    reference = generate.collapsed(generate.induced(source, [kept])[0], rng.choice([0, 0.3]), rng)
    trees = treeaccord.parse(generate.text(genes, rng), rooted=rng.random() < 0.3)
    return trees, treeaccord.compare(trees, generate.newick(reference, rng))


@given(rngs)
def test_the_counts_are_those_of_the_definitions(rng):
    trees, result = random_case(rng)
    assert treeaccord.verify(trees, result=json.loads(json.dumps(result.to_dict()))).problems == ()
    whole = from_shape(result.study.reference.topology)
    for shape, record in zip(result.study.trees.topologies(), result.per_tree, strict=True):
        tree = from_shape(shape).on(whole.taxa)
        ours = whole.on(tree.taxa).splits
        crossing = [any(twin.crosses(own, b, tree.taxa) for b in ours) for own in tree.splits]
        assert record["contradicted"] == sum(crossing)


@pytest.mark.parametrize("key", ["gcf", "gdf2", "decisive", "alternatives", "other", "contradict"])
def test_verify_notices_a_wrong_count(key):
    trees = treeaccord.read(EXAMPLES / "loci.nwk")
    saved = treeaccord.compare(trees, EXAMPLES / "species.nwk").to_dict()
    saved["branches"][2][key] = 1000
    (problem,) = treeaccord.verify(trees, result=saved).problems
    assert problem.startswith(f'branch 3: "{key}"')


@pytest.mark.parametrize("chance", [1, None], ids=["complete", "missing taxa"])
@given(rngs)
def test_rivals(chance, rng):
    result = random_case(rng, chance)[1]
    reference, table = result.study.reference.topology, result.study.reference.table
    sides = sides_of(reference)
    trees = [from_shape(own).on(sides[0]) for own in result.study.trees.topologies()]
    for node, record in zip(reference.inner_branches(), result.branches, strict=True):
        assert (record["rival"] is None) == (not record["contradict"])
        if record["rival"]:

            def count(split, node=node):
                return sum(twin.has_against(tree, split, sides[node]) for tree in trees)

            rival = frozenset(map(table.find, record["rival"]))
            assert record["rival_trees"] == count(rival) >= max(record["alternatives"] or [1])
            if chance:
                counts = sorted(map(count, set().union(*(own.splits for own in trees))))
                assert record["rival_trees"] == counts[-1]
                assert record["rival_tied"] == (counts.count(counts[-1]) > 1)


@given(rngs)
def test_a_taxon_s_score_is_its_mean_displacement(rng):
    result = random_case(rng)[1]
    reference, table = result.study.reference.topology, result.study.reference.table
    order, found = list(reference.leaves()), {name: [] for name in table.names}
    for shape in result.study.trees.topologies():
        shared = marks(set(order) & set(shape.leaves()), table.size)
        tree, ours = restrict(shape, shared), restrict(reference, shared)
        for taxon in set(tree.leaves()) - {table.root} if tree.split_count() else ():
            found[table.names[taxon]].append(twin.displacement(tree, ours, taxon, order))
    for record in result.per_taxon:
        own = found[record["taxon"]]
        assert record["conflict"] == (round(sum(own) / len(own), 6) if own else None)
    scores = [own["conflict"] for own in result.per_taxon if own["conflict"] is not None]
    assert scores == sorted(scores, reverse=True)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("presence", [0.15, 1])
def test_a_rogue_comes_first_however_few_trees_have_it(seed, presence):
    rng = random.Random(seed)
    source, genes = generate.random_tree(40, rng), []
    for shape in genes_of(source, 100, rng, moves=1):
        shape = damage.leaves_moved(shape, 1, rng, only=7) if rng.random() < 0.6 else shape
        members = [own for own in range(40) if rng.random() < (presence if own == 7 else 0.9)]
        genes += generate.induced(shape, [members])
    first = treeaccord.compare(generate.text(genes, rng), generate.newick(source, rng)).per_taxon[0]
    assert (first["taxon"], first["rank"]) == ("t7", 1)


def assert_as_iqtree(genes, reference, folder):
    """It wants roots with three children, as we write them."""
    (folder / "genes").write_text("\n".join(map(str, genes)))
    (folder / "reference").write_text(str(reference))
    command = [IQTREE, "-t", "reference", "--gcf", "genes", "--prefix", "out"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    lines = [own for own in (folder / "out.cf.stat").read_text().splitlines() if own[0] != "#"]
    rows = {row["ID"]: row for row in csv.DictReader(lines, delimiter="\t")}
    result = treeaccord.compare(genes, reference)

    def by_split(tree):
        sides = [frozenset(tree.table.named(own)) for own in sides_of(tree.topology)]
        return {
            frozenset([sides[at], sides[0] - sides[at]]): own.label
            for at, own in tree.notes.items()
        }

    theirs = by_split(treeaccord.read(folder / "out.cf.branch")[0])
    assert len(theirs) == len(result.branches) > 0
    for split, label in by_split(result.tree).items():
        row, own = rows[theirs[split]], result.branches[int(label) - 1]
        counts = [
            int(row[key].replace("NA", "0"))
            for key in ("gN", "gCF_N", "gDF1_N", "gDF2_N", "gDFP_N")
        ]
        counts[2:4] = sorted(counts[2:4], reverse=True)
        assert counts == [own["decisive"], own["concordant"], *own["alternatives"], own["other"]]
        assert own["gcf"] == (pytest.approx(float(row["gCF"]), abs=0.011) if counts[0] else None)


@pytest.mark.skipif(not IQTREE, reason="IQ-TREE is not on PATH")
@pytest.mark.parametrize(("chance", "collapse"), [(1, 0), (0.7, 0), (0.4, 0), (0.8, 0.3)])
def test_the_counts_are_iqtree_s(tmp_path, chance, collapse):
    rng = random.Random(1)
    source = generate.random_tree(30, rng)
    genes = treeaccord.parse(generate.text(genes_of(source, 200, rng, chance, collapse, 12), rng))
    assert_as_iqtree(genes, treeaccord.parse(generate.newick(source, rng))[0], tmp_path)


@needs_shared
@pytest.mark.skipif(not IQTREE, reason="IQ-TREE is not on PATH")
def test_the_counts_are_iqtree_s_on_published_trees(tmp_path):
    genes = treeaccord.read(SHARED / "real/mammals_song.tre")
    assert_as_iqtree(genes, genes[0], tmp_path)


def test_undefined_factors_are_null_and_a_polytomy_is_silence(run, file):
    genes = file("((A,B),C,(D,(F,G)));(A,B,C,D,E);")
    done = run("compare", genes, "--reference", file("(((A,B),C),D,E,(F,G));", "reference"))
    assert (done.code, done.out) == (0, "(((A,B)50,C),D,E,(F,G));\n")
    records = treeaccord.compare(genes, "(((A,B),C),D,E,(F,G));").branches
    keys = ("decisive", "alternatives", "other", "support", "contradict", "silent")
    assert [[own[key] for key in keys] for own in records] == [
        [None, None, None, 1, 0, 1],
        [2, [0, 0], 1, 1, 0, 1],
        [None, None, None, 1, 0, 1],
    ]
    undecided = treeaccord.compare("(A,B,C);", "((A,B),(C,D));").branches[0]
    assert (undecided["decisive"], undecided["gcf"]) == (0, None)


@pytest.mark.parametrize(
    ("genes", "reference", "options", "gcf", "words"),
    [
        ("((A,B),(C,(D,X)));", "((A,B),(C,D));", "", 100, "reference lacks left out: X"),
        (
            "((A,C)50,(B,D));((A,B)90,C,D);",
            "((A,B)0.1,(C,D));",
            "--min-support 70",
            50,
            "No tree disputes",
        ),
        ("(((A_1,A_2),B_1),(C_1,D_1));", "((A,B),(C,D));", "--species-pattern (.)_", 100, ""),
        (
            "((A_1,B_1),(C_1,D_1));",
            "((A_1,A_2),(B_1,(C_1,D_3)));",
            "--species-pattern (.)_",
            100,
            "",
        ),
        ("((A_x,B),(C,D));", "((A|x,B),(C,D));", "--join-names", 100, ""),
        ("((A_x,B),(C,D));", "((A|x,B),(C,D));", "", None, "--join-names"),
        ("((A,B),(C,(D,_R_E_x)));", "((A,B),(C,(D,E-x)));", "--join-names --exclude E-x", 100, ""),
        ("((A,B),(C,D));", "((A#1,B),(C,D));", "", 100, ""),
        ("((A,X),B,(C,D));", "((A,B),(C,(D,(X,Y))));", "--exclude X,Y", 100, ""),
        ("((A,B),C);(A,(B,C));", "((A,B),C);", "--rooted", 50, "joins B to C"),
        ("((A,B),(C,D));", "((A,B),(C,D));", "--outgroup D --output-format nexus", 100, ""),
    ],
)
def test_options_for_reading(run, file, genes, reference, options, gcf, words):
    genes, reference = file(genes), file(reference, "reference")
    done = run("compare", genes, "--reference", reference, "--json", *options.split())
    assert [own["gcf"] for own in json.loads(done.out)["branches"]] == [gcf] and words in done.err
    assert ("warning" in done.err) == (words.startswith(("reference", "--")))
    rooted = ["--rooted"] * ("--rooted" in options)
    assert run("verify", genes, "--result", file(done.out, "saved"), *rooted).code == 0


@pytest.mark.parametrize(
    ("reference", "cause"),
    [("(A,B,C);(A,B,C);", "one reference tree, found 2"), ("(W,X,Y);", "none of its taxa")],
)
def test_a_reference_that_will_not_do(run, file, reference, cause):
    done = run("compare", file("((A,B),(C,D));"), "--reference", file(reference, "reference"))
    assert done.code == 2 and "reference: " in done.err and cause in done.err


def test_a_reference_among_the_trees_and_unrooted_trees_taken_as_rooted(run, file, tmp_path):
    file("((A,B),C,D);((A,C),B,D);")
    err = run("compare", tmp_path, "--reference", file("((A,B),(C,D));", "species"), "--rooted").err
    assert "in its own favour" in err and "children in 2 trees; are they rooted?" in err


@pytest.mark.parametrize(
    "text", ["((A:1,B:1):3,((C:2,D:2):1,E:3):1);", "(E:4,((C:2,D:2):1,(A:1,B:1):2):1);"]
)
def test_the_output_keeps_the_reference_s_root(run, file, text):
    out = run("compare", file("(A,B,C);"), "--reference", file(text, "reference")).out

    def lengths(newick):
        (tree,) = treeaccord.parse(newick, rooted=True)
        clades = map(tree.table.branch_sides(tree.topology), range(tree.topology.size))
        pairs = zip(clades, tree.lengths, strict=True)
        return {frozenset(tree.table.named(own)): length for own, length in pairs if length > 0}

    assert lengths(out) == lengths(text)


def test_at_a_limit_there_is_still_json(run, file):
    path = file("((A,B),(C,D));")
    done = run("compare", path, "--reference", path, "--json", "--time-limit", 0)
    assert done.code == 3 and json.loads(done.out)["branches"] is None
    assert run("verify", path, "--result", file(done.out, "saved")).code == 3


def test_verify_notices_a_wrong_label():
    saved = treeaccord.compare("((A,B),(C,D));", "((A,B),(C,D));").to_dict()
    saved["labelled_tree"] = saved["labelled_tree"].replace("100", "99")
    assert treeaccord.verify("((A,B),(C,D));", result=saved).valid is False


def test_the_reference_is_never_overwritten(run, file):
    reference = file("((A,B),(C,D));", "reference")
    assert run("compare", file("(A,B,C);"), "--reference", reference, "-o", reference).code == 2


def test_the_output_is_the_reference_with_its_lengths():
    result = treeaccord.compare("((A,C),B,D);", "((A:1,B:2)99:3,C:4,D:5);")
    assert str(result.labelled_tree) == "((A:1.0,B:2.0)0:3.0,C:4.0,D:5.0);"
    assert plain(result.tree) == plain("((A,B),C,D);") and ")1:" in str(result.tree)


def test_results_are_one_line_and_go_into_pandas():
    trees = treeaccord.read(EXAMPLES / "loci.nwk")
    results = [
        treeaccord.compare(trees, EXAMPLES / "species.nwk"),
        treeaccord.repair(trees, consensus=True),
    ]
    left = results[1].repaired
    others = [treeaccord.check(trees), treeaccord.count(left), treeaccord.consensus(left)]
    others += [
        others[0].conflict,
        results[1].consensus,
        treeaccord.verify(trees, supertree=left[0]),
    ]
    assert all(len(repr(own)) < 100 and repr(own).isprintable() for own in results + others)
    for result in results:
        result.branches.pop()["side"].clear()
        assert all(own["side"] for own in result.branches)
        assert pickle.loads(pickle.dumps(result)).to_dict()["branches"] == result.branches
        frame = pytest.importorskip("pandas").DataFrame(result.branches)
        assert set(frame.support + frame.contradict + frame.silent) == {len(trees)}
