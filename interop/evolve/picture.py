"""Draw the horizons' positions and masses against time."""

from collections.abc import Callable
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evolve.gates import DRIFT, EARLY, END
from evolve.record import COMMON, HOLES, History, Sighting

BLUE, ORANGE, GREY = "#1f5fa8", "#d1651b", "#555555"
STYLES = {"solved": (BLUE, "-"), "unsolved": (ORANGE, "--")}


def three_panels() -> tuple[Figure, list[Axes]]:
    """Return a figure and its panels, which stand side by side."""
    figure = Figure(figsize=(12, 3.8), dpi=120, layout="constrained")
    figure.subplots(1, 3, gridspec_kw={"wspace": 0.06})
    return figure, figure.axes


def save(figure: Figure, path: Path) -> None:
    """Label each panel's time, and write a PNG."""
    for axes in figure.axes:
        axes.set_xlabel("time, in units of the total mass")
        axes.spines[["top", "right"]].set_visible(False)
        axes.margins(x=0)
    figure.savefig(path, format="png", metadata={"Software": None})


def change(seen: Sighting, first: Sighting) -> float:
    """Return the change in mass, in per cent."""
    return 100 * (seen.mass / first.mass - 1)


def curves(
    axes: Axes,
    histories: dict[str, History],
    names: tuple[str, ...],
    value: Callable[[Sighting, Sighting], float],
) -> None:
    """Plot a value of each sighting and of the first. A failed search leaves a gap."""
    for label, history in histories.items():
        colour, dashes = STYLES[label]
        for seen in filter(None, (history.found[name] for name in names)):
            first = seen[min(seen)]
            values = [
                value(seen[time], first) if time in seen else float("nan")
                for time in history.times
            ]
            axes.plot(
                history.times, values, color=colour, linestyle=dashes, label=label
            )


def mark_a_crash(axes: Axes, label: str, history: History) -> None:
    """Say why the curve of a hole's mass ends, if its run stopped before the merger."""
    seen = history.found[HOLES[0]]
    if seen and history.times[-1] < END and not history.found[COMMON]:
        end = (max(seen), change(seen[max(seen)], seen[min(seen)]))
        colour, _ = STYLES[label]
        axes.plot(*end, marker="x", color=colour)
        axes.annotate(
            "run fails",
            end,
            (-8, 0),
            textcoords="offset points",
            color=colour,
            ha="right",
            va="center",
        )


def draw(histories: dict[str, History], adm_energy: float, path: Path) -> None:
    """Write the three panels as a PNG."""
    figure, (places, holes, common) = three_panels()

    curves(places, histories, (*HOLES, COMMON), lambda seen, _: seen.z)
    places.set(title="The holes fall together", ylabel="z of each horizon's centroid")
    places.text(END, 0.12, "common", color=GREY, horizontalalignment="right")
    lines, labels = places.get_legend_handles_labels()
    by_label = dict(zip(labels, lines))
    places.legend(by_label.values(), by_label.keys(), frameon=False, loc="center left")

    curves(holes, histories, HOLES, change)
    for label, history in histories.items():
        mark_a_crash(holes, label, history)
    limit = 100 * DRIFT
    gate = holes.fill_between([0, EARLY], -limit, limit, color="#dddddd", linewidth=0)
    holes.legend([gate], [f"the gate: ±{DRIFT:.1%}"], frameon=False)
    holes.set(title="Each hole's mass", ylabel="change since t = 0, in per cent")

    curves(common, histories, (COMMON,), lambda seen, _: seen.mass)
    energy = common.axhline(adm_energy, color=GREY, linestyle=":")
    common.legend([energy], ["ADM energy, solved"], frameon=False, loc="lower right")
    common.margins(y=0.12)
    common.set(title="The common horizon's mass", ylabel="irreducible mass")
    save(figure, path)
