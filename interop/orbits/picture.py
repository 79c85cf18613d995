"""Draw the binding energy against the angular momentum, and below it the excess."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from orbits import seob
from orbits.table import BOWEN_YORK, OURS, Point

# The colour, the marker and its size, and the legend's words. Ours lies on top.
STYLES = {
    BOWEN_YORK: ("#d1651b", "s", 8, "Bowen–York, from TwoPunctures"),
    OURS: ("#1f5fa8", "o", 5, "Leafwise"),
}
GREY = "#555555"
CAPTION = (
    "Two equal black holes. E is the total (ADM) energy, and M the sum of the horizons' "
    "masses. For a given J, a circular orbit has the least energy.\nWhatever lies above "
    "that is eccentricity or spurious radiation, some of which falls into the holes. "
    "d is the separation in each code's own coordinates."
)


def circular_orbits(axes: Axes, spin: float, points: list[Point]) -> None:
    """Draw the post-Newtonian curve, a little beyond the points."""
    reached = [point.binary.j for point in points]
    js = np.linspace(min(reached) - 0.02, max(reached) + 0.03, 60)
    orbits = (seob.circular(0.5, 0.5, spin, spin, float(j)) for j in js)
    energies = [orbit.energy - 1 if orbit else np.nan for orbit in orbits]
    label = "circular orbits: post-Newtonian (SEOBNRv5)"
    axes.plot(js, energies, color=GREY, linewidth=1.2, label=label)


def sequence(above: Axes, below: Axes, data: str, points: list[Point]) -> None:
    """Draw one code's binaries in both panels. A negative excess has a hollow marker."""
    colour, marker, size, label = STYLES[data]
    js = np.array([point.binary.j for point in points])
    energies = [point.binary.binding_energy for point in points]
    excesses = np.array([point.binary.excess for point in points])
    above.plot(js, energies, marker, color=colour, markersize=size, label=label)
    below.plot(js, abs(excesses), f"{marker}-", color=colour, markersize=size)
    below.annotate(
        label.split(",")[0],
        (js[-1], abs(excesses[-1])),
        (6, 9),
        textcoords="offset points",
        color=colour,
        ha="center",
    )
    if (negative := excesses < 0).any():
        hollow = (js[negative], -excesses[negative], marker)
        words = "below the curve, by this much"
        below.plot(*hollow, color=colour, mfc="white", markersize=size, label=words)
        below.legend(frameon=False, loc="lower left")


def name_separations(axes: Axes, points: list[Point]) -> None:
    """Write each point's separation below and to the right of it."""
    for point in points:
        axes.annotate(
            f"d = {point.separation:g}",
            (point.binary.j, point.binary.binding_energy),
            (6, -13),
            textcoords="offset points",
            color=GREY,
            fontsize=9,
        )


def draw(points: list[Point], path: Path) -> None:
    """Write a PNG with a column of two panels for each spin."""
    spins = sorted({point.spin for point in points})
    figure = Figure(figsize=(11, 7.5), dpi=120, layout="constrained")
    grid = figure.add_gridspec(2, len(spins), wspace=0.06, hspace=0.06)
    panels = grid.subplots(sharex="col", sharey="row", squeeze=False)
    for spin, (above, below) in zip(spins, panels.T):
        column = [point for point in points if point.spin == spin]
        circular_orbits(above, spin, column)
        for data in STYLES:
            sequence(above, below, data, [at for at in column if at.data == data])
        name_separations(above, [at for at in column if at.data == OURS])
        above.set_title(
            f"Spins of {spin:g}, along the orbit's axis" if spin else "No spin"
        )
        below.set_title("Height above the curve: lower is better", fontsize=11)
        below.set(xlabel="total angular momentum, J / M²", yscale="log")
        below.grid(axis="y", color="#e5e5e5")
    for axes in panels.flat:
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelleft=True, labelbottom=True)
        axes.margins(x=0.06, y=0.1)
    panels[0, 0].set_ylabel("binding energy, (E − M) / M")
    panels[1, 0].set_ylabel("excess energy, over M")
    panels[0, 0].legend(frameon=False, loc="upper left")
    figure.suptitle("How close are the initial data to a circular orbit?", fontsize=14)
    figure.supxlabel(CAPTION, fontsize=9, color=GREY)
    figure.savefig(path, format="png", metadata={"Software": None})
