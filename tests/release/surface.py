"""Describes what the installed treeaccord offers, as facts that a later release must still have.

At a release, `python -m tests.release.surface [NAME]` records the facts, and some results as
pickles and as JSON, in a folder named for the version. Earlier records never change.
"""

import contextlib
import inspect
import io
import json
import os
import pickle
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

import treeaccord
from treeaccord.cli import main

HERE = Path(__file__).parent
INPUTS = HERE / "inputs"

# Between them these use every flag, reach every kind of JSON, and end in each ordinary exit code.
COMMAND_LINES = """
--version
check fit.nwk --json --format newick --encoding utf-8 --rename names.csv --seed 1 --quiet
check fit.nwk -q -o a.nex --output-format nexus --outgroup A --report a.html --plot a.svg
check fit.nwk --json --output a.nwk --engine treewidth --no-reduce --max-states 999 --strict
check clash.nwk --json --engine rooting --rooted
check clash.nwk --json --min-support 70 --support-field 1 --min-length 0
check clash.nwk --json --find-support
check clash.nwk --json --time-limit 0
check absent.nwk
check fit.nwk --no-such-flag
repair clash.nwk --json
repair clash.nwk --json --drop branches --weight support --repaired a.nwk --label-branches
repair clash.nwk --json --drop taxa --strict --keep A,B --report a.html --plot a.svg
repair clash.nwk --json --drop trees --keep 1 -o a.nex --output-format nexus --outgroup E
repair clash.nwk --json --keep 1,2
repair clash.nwk --json --time-limit 0
count fit.nwk --json -o a.txt --report a.html --plot a.svg
count one.nwk --json --coverage loci.csv
count clash.nwk --json
count fit.nwk --strict
list fit.nwk --json --limit 2
list fit.nwk --json --sample 2 -o a.nex --output-format nexus --outgroup A
list clash.nwk --json
consensus fit.nwk --json -o a.nex --output-format nexus --outgroup A --report a.html --plot a.svg
consensus clash.nwk --json
verify fit.nwk --json --supertree one.nwk --strict
verify clash.nwk --json --supertree one.nwk
verify clash.nwk --json --result result.json
info clash.nwk --json --graph a.gr --decomposition a.td
check clash.nwk --json --exclude C --join-names
check clash.nwk --json --species-map species.txt
check clash.nwk --json --species-pattern '^(.)'
check fit.nwk --plot a.svg --fold 10 --cladogram
repair clash.nwk --json --tree-weights weights.csv --tables a.tables
repair clash.nwk --json --ranked
repair tie.nwk --json --consensus --prune 1 --report a.html --plot a.svg
repair tie.nwk --json --consensus --drop trees
repair tie.nwk --json --consensus --drop taxa
compare clash.nwk --json --reference one.nwk -o a.nwk --tables a.tables --report a.html --plot a.svg
compare clash.nwk --json --reference one.nwk --time-limit 0
count one.nwk --json --coverage matrix.fasta --partitions parts.txt --suggest 1
consensus fit.nwk --json --majority
consensus loose.nwk --json --prune 3
"""
# JSON values that echo an option, and so show its default.
ECHOES = ("schema", "rooted", "strict", "drop", "weight", "min_support", "min_length")
# Members that the manual and the docstrings describe outside their lists of attributes.
MEMBERS = """
    __bool__ __getitem__ __iter__ __len__ _repr_html_ _repr_svg_ decompose decompose_bounded edges
    labelled_supertree newick nice taxa threshold to_dict to_pace treewidth_lower_bound validate
    vertex_count width branches labelled_tree per_taxon per_tree tree
"""


def signature_facts(name, function):
    """A program may pass arguments by name or by place, and may leave out those with defaults."""
    parameters = inspect.signature(function).parameters.values()
    yield f"{name} needs {[p.name for p in parameters if p.default is p.empty]}"
    for place, parameter in enumerate(parameters):
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"{name} takes {parameter.name} in place {place}"
        if parameter.default is not parameter.empty:
            yield f"{name} takes {parameter.name}={parameter.default!r}"


def class_facts(name, kind):
    yield from (
        f"{name} is a {base.__name__}"
        for base in kind.__mro__[1:]
        if base.__name__ in treeaccord.__all__ or base.__module__ in ("builtins", "collections.abc")
    )
    docs = [base.__doc__ or "" for base in kind.__mro__]
    documented = re.findall(r"^ *\w+(?:, \w+)*$", "\n".join(docs), re.M)
    fields = getattr(kind, "__dataclass_fields__", {})
    for member in [*re.findall(r"\w+", " ".join(documented)), *MEMBERS.split()]:
        if member in fields or hasattr(kind, member):
            yield f"{name} has {member}"
            if inspect.isfunction(method := getattr(kind, member, None)) and member[0] != "_":
                yield from signature_facts(f"{name}.{member}", method)
    if name in ("DisplayGraph", "InputError", "NiceDecomposition", "TreeDecomposition"):
        yield from signature_facts(name, kind)


def python_facts():
    for name in treeaccord.__all__:
        thing = getattr(treeaccord, name)
        yield f"there is {name}"
        if inspect.isfunction(thing):
            yield from signature_facts(name, thing)
        elif inspect.isclass(thing):
            yield from class_facts(name, thing)
    with contextlib.chdir(INPUTS):
        for name, thing in samples().items():
            yield from (f"{name} has {path}" for path in attribute_paths(thing))


def attribute_paths(thing, path=""):
    """Those of the records inside a result too, and the places in those that are tuples."""
    names = getattr(thing, "_fields", None) or getattr(thing, "__dataclass_fields__", ())
    if isinstance(thing, treeaccord.InputError):
        names = vars(thing)
    elif isinstance(thing, treeaccord.Tree | treeaccord.TreeCollection):
        names = ()
    elif isinstance(thing, treeaccord.Comparison):
        names = [name for name in names if name not in ("records", "study", "drawn_root")]
    elif type(thing) is tuple and thing:
        yield from attribute_paths(thing[0], path + "[]")
    for place, name in enumerate(names):
        where = f" in place {place} of {len(names)}" if isinstance(thing, tuple) else ""
        yield f"{path}.{name}{where}"
        yield from attribute_paths(getattr(thing, name), f"{path}.{name}")


def key_paths(value, path=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from key_paths(inner, f"{path}.{key}")
    elif isinstance(value, list) and value:
        for inner in value:
            yield from key_paths(inner, f"{path}[]")
    else:
        yield f"{path} is {'a number' if type(value) in (int, float) else type(value).__name__}"


def run(line):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        try:
            code = main(shlex.split(line))
        except SystemExit as stop:
            code = stop.code
    return code, out.getvalue()


def command_facts():
    lines = COMMAND_LINES.strip().splitlines()
    for command in {line.split()[0] for line in lines[1:]}:
        words = run(f"{command} -h")[1]
        for flag, choices in re.findall(r"(?<![-\w])(--?[a-z][-a-z]*)(?: \{(.*?)\})?", words):
            yield from (f"{command} has {flag} {choice}".strip() for choice in choices.split(","))
    for line in lines:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            shutil.copytree(INPUTS, folder, dirs_exist_ok=True)
            code, out = run(line)
            yield f"{line}: exit code {code}"
            yield from (f"{line}: writes {name}" for name in os.listdir() if name.startswith("a."))
        if "--json" in line:
            content = json.loads(out)
            yield from (f"{line}: {path}" for path in key_paths(content))
            yield from (f"{line}: {key} = {content[key]}" for key in ECHOES if key in content)


def samples():
    """One of each thing that a user may have pickled. Call it in the folder of the inputs."""
    fit, clash = treeaccord.read("fit.nwk"), treeaccord.read("clash.nwk")
    graph, one = treeaccord.DisplayGraph(fit), treeaccord.read("one.nwk")
    loci = treeaccord.read("one.nwk", coverage="loci.csv")
    return {
        "trees": clash,
        "tree": clash[0],
        "compatible": treeaccord.check(fit),
        "incompatible": treeaccord.check(clash),
        "threshold": treeaccord.find_support(clash),
        "repair of branches": treeaccord.repair(clash, weight="support"),
        "repair of taxa": treeaccord.repair(clash, drop="taxa"),
        "repair of trees": treeaccord.repair(clash, drop="trees"),
        "no repair": treeaccord.repair(clash, keep=[1, 2]),
        "count": treeaccord.count(fit),
        "consensus": treeaccord.consensus(fit),
        "verification": treeaccord.verify(clash, supertree=clash[0]),
        "graph": graph,
        "decomposition": graph.decompose(),
        "nice decomposition": graph.decompose().nice(graph),
        "error": treeaccord.InputError("a cause", "a file", 1, 2),
        "species": treeaccord.read("clash.nwk", species_map="species.txt"),
        "loci": loci,
        "check of fewer taxa": treeaccord.check(treeaccord.read("clash.nwk", exclude=["C"])),
        "weighted repair": treeaccord.repair(clash, tree_weights=[2, 0.5, 1]),
        "ranked repair": treeaccord.repair(clash, ranked=True),
        "firm branches": treeaccord.repair(clash, consensus=True),
        "firm taxa": treeaccord.repair(clash, drop="taxa", consensus=True),
        "comparison": treeaccord.compare(clash, one[0]),
        "suggestions": treeaccord.count(loci, suggest=1),
        "majority": treeaccord.consensus(fit, majority=True),
        "pruned": treeaccord.consensus(treeaccord.read("loose.nwk"), prune=3),
    }


def facts():
    return {*python_facts(), *command_facts()}


def record(name=treeaccord.__version__):
    folder = HERE / name
    folder.mkdir()
    (folder / "surface.txt").write_text("".join(fact + "\n" for fact in sorted(facts())))
    with contextlib.chdir(INPUTS):
        things = samples()
    # Pickled first: a result may cache what its JSON needed.
    (folder / "objects.pickle").write_bytes(pickle.dumps(things))
    contents = {name: own.to_dict() for name, own in things.items() if hasattr(own, "to_dict")}
    (folder / "objects.json").write_text(json.dumps(contents) + "\n")


if __name__ == "__main__":
    record(*sys.argv[1:])
