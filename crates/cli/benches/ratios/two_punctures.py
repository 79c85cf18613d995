"""TwoPunctures, as NRPy generates it, on two equal holes in orbit.

usage: two_punctures.py FOLDER MASS OFFSET SPEED GOAL

Builds it in FOLDER, and prints for each set-up that is tried its name, its seconds, its
largest Hamiltonian residual, and the largest off the axis. The seconds are those of one
solve with given bare masses.
"""

import math
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parents[4] / "interop"))

from nrpy_build import compile_and_link, generate
from two_punctures import GENERATOR, LIBRARIES, Vector

FLAGS = ["-O3", "-march=native", "-flto", "-fopenmp"]
# The step of the differences, as a part of the distance to the nearest hole.
STEP = 1 / 80
# Each ladder fixes the points in B and phi and the Newton steps, and climbs RUNGS in A.
# The likeliest come first, so that their times cut the others short.
LADDERS = [(40, 8, 2), (48, 8, 1), (44, 8, 1), (52, 8, 1), (40, 6, 2), (38, 8, 2)]
RUNGS = [32, 34, 36, 40, 44]


class Binary(NamedTuple):
    """Two punctures at x = ±offset, with momenta ±momentum along y."""

    bare_mass: float
    offset: float
    momentum: float


class Setup(NamedTuple):
    """The collocation points in A, B and phi, and the count of Newton steps."""

    a: int
    b: int
    phi: int
    steps: int


def build(folder: Path) -> Path:
    """Generate the solver's C in `folder`, and return the driver, compiled for this CPU."""
    folder.mkdir(parents=True, exist_ok=True)
    driver, program = Path(__file__).with_suffix(".c"), folder / "two_punctures"
    generate(GENERATOR, folder)
    compile_and_link(folder, driver, FLAGS, program, LIBRARIES)
    return program


def spread(count: int) -> Iterator[tuple[Vector, float]]:
    """Yield directions that cover the sphere, each with a number from 0 to 1."""
    for index in range(count):
        cos, phi = 1 - (2 * index + 1) / count, math.pi * (3 - math.sqrt(5)) * index
        sin = math.sqrt(1 - cos * cos)
        part = (index * math.sqrt(2) + 0.5) % 1
        yield (cos, sin * math.cos(phi), sin * math.sin(phi)), part


def ray(x: float, direction: Vector, distance: float) -> Vector:
    """Return the point at `distance` from (x, 0, 0) in `direction`."""
    scale = distance / math.hypot(*direction)
    return (x + scale * direction[0], scale * direction[1], scale * direction[2])


def clearance(binary: Binary, point: Vector) -> float:
    """Return the distance to the nearest puncture."""
    return math.hypot(abs(point[0]) - binary.offset, point[1], point[2])


def regions(binary: Binary) -> dict[str, list[Vector]]:
    """Return points outside the horizons, laid out like those of our own `Region`."""
    mass, offset, _ = binary
    horizon = 0.5 * mass / (1 + 0.25 * mass / offset)
    poles = [(1.0, 0.0, 0.0), (-1.0, 0.0, 0.0)]
    near_poles = [
        ((poles[index % 2][0] + 0.7 * part * x, 0.7 * part * y, 0.7 * part * z), 0.0)
        for index, ((x, y, z), part) in enumerate(spread(80))
    ]
    on_axis = [(pole, index / 11) for index in range(12) for pole in poles]

    def round_each(rays: list[tuple[Vector, float]], reach: float) -> list[Vector]:
        return [
            ray(x, direction, horizon * reach**part)
            for x in (offset, -offset)
            for direction, part in rays
        ]

    between = [
        ray(offset * (2 * part - 1), direction, 0.2 * offset * (index % 4))
        for index, (direction, part) in enumerate(spread(80))
    ]
    return {
        "horizons": round_each([*spread(120), *on_axis[:2], *near_poles], 1),
        "near": round_each([*spread(100)], 6),
        "between": [point for point in between if clearance(binary, point) > horizon],
        "axis": round_each(on_axis, 12),
        "far": [ray(0, to, 2 * offset * 100 ** (part**2)) for to, part in spread(80)],
    }


def solve(
    program: Path, binary: Binary, setup: Setup, points: list[Vector]
) -> tuple[float, float, list[float]]:
    """Return the seconds, the ADM mass of a hole, and the residual at each point."""
    lines = (
        f"{x} {y} {z} {STEP * clearance(binary, (x, y, z))}\n" for x, y, z in points
    )
    output = subprocess.run(
        [program, *map(str, (*binary, *setup))],
        input="".join(lines),
        capture_output=True,
        text=True,
        check=True,
    )
    seconds, mass, *residuals = map(float, output.stdout.split())
    return seconds, mass, [abs(residual) for residual in residuals]


def with_adm_mass(program: Path, mass: float, offset: float, speed: float) -> Binary:
    """Return the binary whose holes have this mass and speed, from coarse solves."""
    binary = Binary(mass, offset, mass * speed / math.sqrt(1 - speed * speed))
    for _ in range(3):
        _, found, _ = solve(program, binary, Setup(16, 16, 4, 1), [])
        binary = binary._replace(bare_mass=binary.bare_mass * mass / found)
    return binary


def attempt(program: Path, binary: Binary, setup: Setup) -> tuple[float, float]:
    """Print and return the seconds and the largest residual of one set-up."""
    points = [point for region in regions(binary).values() for point in region]
    seconds, _, residuals = solve(program, binary, setup, points)
    if not all(map(math.isfinite, residuals)):
        sys.exit(f"TwoPunctures gave a residual that is not finite with {setup}")
    # The series is not smooth across the axis, so there the residual depends on STEP.
    off_axis = max(size for size, at in zip(residuals, points) if at[1] or at[2])
    name = f"{setup.a} × {setup.b} × {setup.phi} points, Newton steps: {setup.steps}"
    print(name, seconds, max(residuals), off_axis, sep=";", flush=True)
    return seconds, max(residuals)


def tune(program: Path, binary: Binary, goal: float) -> Setup:
    """Return the fastest set-up of the ladder that reaches `goal`."""
    best, least = None, math.inf
    for b, phi, steps in LADDERS:
        for setup in (Setup(a, b, phi, steps) for a in RUNGS):
            seconds, residual = attempt(program, binary, setup)
            if residual <= goal and seconds < least:
                best, least = setup, seconds
            # Higher rungs are slower still.
            if seconds >= least:
                break
    if best is None:
        sys.exit(f"no set-up of TwoPunctures reached {goal}")
    return best


def main() -> None:
    """Build, tune, and time the best set-up twice more."""
    mass, offset, speed, goal = map(float, sys.argv[2:])
    program = build(Path(sys.argv[1]))
    binary = with_adm_mass(program, mass, offset, speed)
    best = tune(program, binary, goal)
    for _ in range(2):
        attempt(program, binary, best)


if __name__ == "__main__":
    main()
