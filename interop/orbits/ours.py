"""Leafwise's pair of equal holes in a circular orbit, as its own summary measures it."""

import json
import subprocess
import tempfile
from pathlib import Path

from nrpy_build import TARGET

from orbits.binary import Binary

CELLS = 64
INSPIRAL, CIRCULAR = 'orbit = "inspiral"', 'orbit = "circular"'


class Failed(Exception):
    """The program did not give a binary with two horizons."""


def run(program: Path, *arguments: str | Path) -> None:
    """Run the program, and show its chatter only if it fails. Warnings pass through."""
    command = [program, *arguments]
    ran = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if ran.returncode != 0:
        raise Failed(f"`{arguments[0]}` ended with {ran.returncode}\n{ran.stdout}")


def write_suite(program: Path, separation: float, spin: float, folder: Path) -> Path:
    """Return the suite that `init` writes, without the approach that radiation causes."""
    spins = [f"--spin{hole}=0,0,{spin}" for hole in (1, 2)]
    run(program, "init", "--binary", f"--separation={separation}", *spins, folder)
    suite = folder / "suites" / "orbit.toml"
    text = suite.read_text()
    if INSPIRAL not in text:
        raise Failed(f"`init --binary` wrote no line {INSPIRAL}")
    suite.write_text(text.replace(INSPIRAL, CIRCULAR))
    return suite


def measure(program: Path, separation: float, spin: float) -> Binary:
    """Solve the pair, and read its summary."""
    TARGET.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=TARGET) as scratch:
        suite = write_suite(program, separation, spin, Path(scratch, "pair"))
        path = Path(scratch, "summary.json")
        run(program, "solve", suite, f"--cells={CELLS}", f"--summary={path}")
        summary = json.loads(path.read_text())
    adm, (first, second) = summary["adm"], summary["horizons"][:2]
    if first["mass"] is None or second["mass"] is None:
        raise Failed("a hole's horizon was not found")
    return Binary(
        adm["energy"],
        adm["angular_momentum"][2],
        first["mass"],
        second["mass"],
        first["spin"][2],
        second["spin"][2],
    )
