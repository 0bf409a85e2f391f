import json

from hypothesis import given
from hypothesis import strategies as st

from benchmarks import generate
from tests.inputs import rngs
from tests.oracle import fits, plain
from treeaccord import check, parse, verify


@given(rngs, st.booleans())
def test_rooted_trees_against_exhaustive_search(rng, strict):
    members = generate.of_size(6, rng.randint(1, 3), rng.randint(1, 4), rng)
    shapes = [generate.induced(generate.random_tree(6, rng), [own])[0] for own in members]
    texts = generate.text(shapes, rng, keep_root=True).split()
    trees, expected = parse(texts, rooted=True), [plain(text, "root") for text in texts]
    result = check(trees, strict=strict)
    assert bool(result) == fits(expected, strict) and verify(trees, result=result)
    if result:
        assert all(plain(result.supertree, "root").displays(tree, strict) for tree in expected)


def test_roots_can_conflict(run, file):
    trees = file("((A,B),C);((A,C),B);")
    assert run("check", trees).code == 0
    code, out, err = run("check", trees, "--rooted", "--json")
    assert (code, json.loads(out)["conflict"]["taxa"]) == (1, ["A", "B", "C"])
    assert "Tree 2 sets A and C apart from B" in err
    saved = file(out, "result.json")
    assert run("verify", trees, "--result", saved, "--rooted").code == 0
    assert "with --rooted" in run("verify", trees, "--result", saved).err


def test_an_outgroup_roots_the_output(run, file):
    trees = file("((A,B),C,(D,E));")
    out = run("check", trees, "--outgroup", "D,E").out
    assert plain(out, "root") == plain("((D,E),(C,(A,B)));", "root")
    nexus = run("check", trees, "--outgroup", "D,E", "--output-format", "nexus").out
    assert "[&R]" in nexus and str(parse(nexus, rooted=True)[0]).count("(") == 4
    assert "rooted on A alone" in run("check", trees, "--outgroup", "A,D").err
    assert run("check", trees, "--outgroup", "Z").code == 2
