"""Draw the changes in each pair's horizon, and its radiation, against time."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from evolve import waves
from evolve.picture import BLUE, ORANGE, save, three_panels
from evolve.spins import protocol
from evolve.spins.protocol import OURS, THEIRS, Run, Runs, Signal

COLOURS = {OURS: BLUE, THEIRS: ORANGE}
DASHES = {"fine": "-", "coarse": ":"}


def curves(
    axes: Axes, results: dict[str, Runs], value: Callable[[Run], Signal]
) -> None:
    """Plot a signal of every run."""
    for name, runs in results.items():
        for grid, dashes in DASHES.items():
            values = value(runs[grid])
            times = protocol.INTERVAL * np.arange(len(values))
            label = f"{name}, {grid} grid"
            axes.plot(times, values, dashes, color=COLOURS[name], label=label)


def draw(results: dict[str, Runs], path: Path) -> None:
    """Write the three panels as a PNG."""
    figure, (mass, spin, wave) = three_panels()

    curves(mass, results, lambda run: 100 * protocol.mass_change(run))
    mass.set(title="Each horizon's mass", ylabel="change since t = 0, in per cent")
    mass.legend(frameon=False, loc="center right")

    curves(spin, results, protocol.spin_change)
    spin.set(title="Each horizon's spin", ylabel="change in S / M² since t = 0")

    curves(wave, results, lambda run: waves.strength(run.wave))
    wave.set(
        title=f"Radiation at r = {protocol.RADIUS:g}",
        ylabel="r |Ψ₄|, root mean square over the sphere",
        yscale="log",
    )
    save(figure, path)
