"""Looks inside ``repair``: what each kind of work costs, and what each method is worth.

These run in this process, and reach past the public interface to time and switch off the methods.
"""

import re
import time
from collections import defaultdict
from contextlib import nullcontext
from unittest.mock import patch

import treeaccord
from treeaccord.repair import scheduler, tuning
from treeaccord.repair.bounds import relaxation
from treeaccord.repair.heuristics import improve, multilevel
from treeaccord.repair.work import NO_WORK, Work

from . import damage, generate
from .measure import SHARED, row, table

LIMIT = 15


def _generated(make):
    return lambda rng: generate.text(make(rng)[1], rng)


GENERATED = {
    "studies": _generated(lambda rng: damage.studies(5000, 600, 1, rng)),
    "thinly spread": _generated(lambda rng: damage.thinly_spread(5000, 600, rng)),
    "tangled": _generated(lambda rng: damage.scattered(300, 1000, 15, 3, rng)),
    "2,000 taxa, leaves moved": _generated(lambda rng: damage.scattered(2000, 20, 800, 20, rng)),
    "8,000 taxa, leaves moved": _generated(lambda rng: damage.scattered(8000, 40, 2000, 50, rng)),
    "interchanges": _generated(lambda rng: damage.ten_trees(20_000, damage.interchanges, rng)),
    "two unrelated on 60": damage.unrelated(60),
    "two unrelated on 2,000": damage.unrelated(2000),
    "five unrelated on 250": damage.unrelated(250, count=5),
}


def trees_of(bench, name):
    if name in GENERATED:
        return treeaccord.read(bench.input(re.sub(r"\W+", "-", name), GENERATED[name]))
    return treeaccord.read(*sorted(SHARED.glob(f"*/{name}*")), rooted=name.startswith("aves"))


def without(name):
    """Keeps a method from the scheduler, unless it is the only one."""
    start = scheduler.Scheduler.__init__

    def start_without(self, methods, caused):
        start(self, [own for own in methods if own.name != name] or methods, caused)

    return patch.object(scheduler.Scheduler, "__init__", start_without)


def nothing(*_):
    return iter(())


# For each method: its switch, and the input and options on which it is missed most. Without
# "hitting sets", "levels" or "tilted weights" nothing would be proved at all, so they are not here.
TAXA, TREES = {"drop": "taxa"}, {"drop": "trees"}
SWITCHES = {
    "sweeps": (without("sweeps"), "thinly spread", {}),
    "regaining": (patch.object(improve, "regain", nothing), "8,000 taxa, leaves moved", {}),
    "coarse to fine": (patch.object(multilevel, "is_sparse", lambda *_: False), "studies", {}),
    "odd cuts": (patch.object(relaxation, "odd_cuts", lambda *_: []), "aves_prepared.nwk", {}),
    "greedy trials": (without("greedy trials"), "placentals_beck", TREES),
    "fewest branches": (without("fewest branches"), "tangled", TREES),
    "cores": (without("cores"), "primates_vos.nwk", TAXA),
    "packing": (without("packing"), "8,000 taxa, leaves moved", TAXA),
    "one pair": (without("one pair"), "two unrelated on 2,000", TAXA),
    "pairs": (without("pairs"), "microbes_wol", TAXA),
    "same taxa": (without("same taxa"), "five unrelated on 250", TAXA),
    "kept side": (without("kept side"), "plants_1kp", TAXA),
    "fitting taxa": (without("fitting taxa"), "tangled", TAXA),
    "models": (without("models"), "2,000 taxa, leaves moved", TAXA | {"consensus": True}),
    "each taxon": (without("each taxon"), "two unrelated on 60", TAXA | {"consensus": True}),
}


def run_ablation(bench, options):
    table("Method", "Input", "Options", "With it", "Without it")
    for method, (switch, name, keywords) in SWITCHES.items():
        if method.startswith(tuple(options.only) or ""):
            trees = trees_of(bench, name)
            cells = (outcome(trees, keywords, own) for own in (nullcontext(), switch))
            words = ", ".join(own if own != "drop" else keywords[own] for own in keywords)
            row(method, name.removesuffix(".nwk"), words, *cells)


def outcome(trees, keywords, switch):
    started = time.perf_counter()
    with switch:
        result = treeaccord.repair(trees, time_limit=LIMIT, **keywords)
    cell = f"**{result.cost:,}**" if result.optimal else f"{result.cost:,}, {result.lower_bound:,}"
    if result.consensus and not result.consensus.proved:
        cell += ", ties not proved"
    return f"{cell}, {time.perf_counter() - started:.1f} s"


def run_prices(bench, options):
    """Prints the prices that fit best, and how far those in use are off."""
    import numpy
    from scipy.optimize import least_squares

    cases = {(name, tuple(keywords.items())) for _, name, keywords in SWITCHES.values()}
    cases |= {(name, ()) for name in ("interchanges", "plants_1kp", "placentals_beck", "smidgenog")}
    cases |= {("primates_vos.nwk", (("ranked", True),))}
    totals = [own for name, keywords in sorted(cases) for own in timed(bench, name, dict(keywords))]
    counts = numpy.array([[count / spent for count in work] for work, spent in totals])
    in_use = numpy.array(tuning.PRICES)

    def errors(changes):
        """A slight pull toward the prices in use settles those that the runs cannot tell apart."""
        return [*numpy.log(counts @ (in_use * numpy.exp(changes))), *(0.2 * changes)]

    fitted = in_use * numpy.exp(least_squares(errors, numpy.zeros(len(in_use))).x)
    table("Work", "Price in use", "Fitted")
    for name, old, new in zip(Work._fields, tuning.PRICES, fitted, strict=True):
        row(name, f"{old:.2g}", f"{new:.2g}")
    table(f"Price over time, for {len(counts)} runs of a method", "Lowest", "Median", "Highest")
    for name, prices in (("In use", in_use), ("Fitted", fitted)):
        row(name, *(f"{own:.2f}" for own in numpy.quantile(counts @ prices, (0, 0.5, 1))))


def timed(bench, name, keywords):
    """For each method that ran for a while on one input: its work, and its microseconds."""
    totals, step = defaultdict(lambda: (NO_WORK, 0)), scheduler.Scheduler.step
    depth = 0

    def timed_step(self):
        nonlocal depth
        started, depth = time.process_time(), depth + 1
        try:
            work = step(self)
        finally:
            depth -= 1
        if work and not depth:
            before, spent = totals[key := self._last.method.name]
            totals[key] = before.plus(work), spent + 1e6 * (time.process_time() - started)
        return work

    with patch.object(scheduler.Scheduler, "step", timed_step):
        treeaccord.repair(trees_of(bench, name), time_limit=LIMIT / 2, **keywords)
    return [(work, spent) for work, spent in totals.values() if spent > 100_000]
