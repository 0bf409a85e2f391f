"""``repair`` on the published sets, with the default limit. Each answer is verified."""

from .measure import TREEACCORD, published, row, table

KINDS = ("branches", "taxa", "trees")


def run(bench, options):
    table("Set", *(f"{kind.title()}: cost, bound, time" for kind in KINDS), "Peak memory")
    for path in published("real", options.only):
        cells, peak = [], 0
        for kind in KINDS:
            ours = bench.once(TREEACCORD, "repair", path, "--drop", kind, "--json")
            result, saved = ours.json(), ours.output.rename(bench.folder / "repair.json")
            if bench.once(TREEACCORD, "verify", path, "--result", saved).code != 0:
                raise SystemExit(f"the repair of {path.name} by {kind} does not verify")
            cost, bound = f"{result['cost']:,}", f"{result['lower_bound']:,}"
            cells.append(
                f"{f'**{cost}**' if cost == bound else f'{cost}, {bound}'}, {ours.seconds:.1f} s"
            )
            peak = max(peak, ours.megabytes)
        row(path.stem, *cells, f"{peak:.0f} MB")
