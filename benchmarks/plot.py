"""Time against size."""

import matplotlib
from matplotlib.figure import Figure

matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "treeaccord"})


def plot(curves, path):
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    _draw(figure.subplots(), curves, "taxa (10 trees, each with half of them)")
    figure.savefig(path, metadata={"Date": None})


def plot_engine(curves, path):
    """The curves are by what varies, and by name."""
    figure = Figure(figsize=(8.4, 3.6), layout="constrained")
    labels = {"trees": "trees, k (1,000 taxa)", "taxa": "taxa"}
    for axes, (key, label) in zip(figure.subplots(1, 2), labels.items(), strict=True):
        own = {name: points for (varied, name), points in sorted(curves.items()) if varied == key}
        _draw(axes, own, label)
    figure.savefig(path, metadata={"Date": None})


def _draw(axes, curves, label):
    styles = zip(("#d55e00", "#0072b2", "#009e73"), "so^", strict=True)
    for (name, points), (colour, marker) in zip(curves.items(), styles, strict=False):
        axes.loglog(*zip(*points, strict=True), color=colour, marker=marker, label=name)
    axes.set(xlabel=label, ylabel="seconds, whole process")
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
