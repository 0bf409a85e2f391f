"""Time against size."""

import matplotlib
from matplotlib.figure import Figure


def plot(curves, path):
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "treeaccord"})
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    styles = zip(("#d55e00", "#0072b2", "#009e73"), "so^", strict=True)
    for (name, points), (colour, marker) in zip(curves.items(), styles, strict=False):
        axes.loglog(*zip(*points, strict=True), color=colour, marker=marker, label=name)
    axes.set(xlabel="taxa (10 trees, each with half of them)", ylabel="seconds, whole process")
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    figure.savefig(path, metadata={"Date": None})
