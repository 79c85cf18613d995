"""Generate C with NRPy and compile it with a driver of ours, once, under target/nrpy."""

import fcntl
import hashlib
import importlib.metadata
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TARGET = Path(__file__).resolve().parents[1] / "target" / "nrpy"


def generate(arguments: list[str], folder: Path) -> None:
    """Run this Python with `arguments` in `folder`, and show its chatter only if it fails."""
    # NRPy runs the clang-format that pip put beside this interpreter, and keeps a cache.
    environment = os.environ | {
        "PATH": os.environ["PATH"] + os.pathsep + str(Path(sys.executable).parent),
        "XDG_CACHE_HOME": str(TARGET / "cache"),
    }
    ran = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    if ran.returncode != 0:
        sys.exit(f"{ran.stdout}error: NRPy could not generate its code")


def compile_and_link(
    folder: Path,
    driver: Path,
    flags: list[str],
    program: Path,
    libraries: Sequence[str] = (),
) -> None:
    """Compile `driver` and all the C in `folder`, side by side, into `program`."""
    if shutil.which("cc") is None:
        sys.exit("error: NRPy's code needs a C compiler, `cc` (Debian: gcc, libc6-dev)")
    (defines,) = folder.rglob("BHaH_defines.h")

    def cc(*arguments: str | Path) -> None:
        command = ["cc", "-std=gnu11", *flags, f"-I{defines.parent}", *arguments]
        if subprocess.run(command, check=False).returncode != 0:
            needs = " ".join([*flags, *libraries])
            hint = " (GSL on Debian: libgsl-dev)" if "-lgsl" in libraries else ""
            sys.exit(f"error: `cc {needs}` failed on NRPy's code in {folder}{hint}")

    # The longest start first.
    sources = sorted([driver, *folder.rglob("*.c")], key=os.path.getsize, reverse=True)
    objects = [folder / f"{index}.o" for index in range(len(sources))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda source, to: cc("-c", source, "-o", to), sources, objects))
    cc(*objects, *libraries, "-lm", "-o", program)


def build(
    driver: Path, generator: list[str], flags: list[str], libraries: Sequence[str] = ()
) -> Path:
    """Return the program made of `driver` and of the C that `python GENERATOR...` writes.

    It is kept until NRPy's version, the driver, the generator or the flags change.
    """
    scripts = [Path(word) for word in generator if word.endswith(".py")]
    texts = [path.read_text() for path in (driver, *scripts)]
    options = [*flags, *libraries]
    recipe = repr([importlib.metadata.version("nrpy"), generator, options, texts])
    folder = TARGET / driver.stem
    program = (
        folder / f"{driver.stem}-{hashlib.sha256(recipe.encode()).hexdigest():.16}"
    )
    TARGET.mkdir(parents=True, exist_ok=True)
    # Tests run side by side: one builds, and the others wait for it.
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not program.exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            generate(generator, folder)
            compile_and_link(folder, driver, flags, folder / "unfinished", libraries)
            (folder / "unfinished").rename(program)
    return program
