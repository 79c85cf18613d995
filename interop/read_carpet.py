"""Opens what CarpetIOHDF5's file reader opens, with the HDF5 library, and prints what it would learn as CSV.

usage: read_carpet.py FOLDER

This is not that reader. It asks for the attributes that the reader's source asks for, and needs the same types.
"""

import sys
from pathlib import Path

import h5py
import numpy as np

GLOBAL_COUNTS = ["nioprocs", "carpet_reflevels", "GH$iteration", "main loop index"]
GLOBAL_TIMES = ["carpet_global_time", "carpet_delta_time"]
COUNTS = ["carpet_mglevel", "level", "timestep", "group_timelevel"]


def scalar(owner: h5py.HLObject, name: str, kind: str) -> float:
    """A single number of one NumPy kind."""
    value = np.asarray(owner.attrs[name])
    if value.shape != () or value.dtype.kind != kind:
        sys.exit(f"{owner.name}: {name} is {value!r}")
    return float(value)


def variable(dataset: h5py.Dataset) -> str:
    """The name of a dataset's variable. The reader copies as many bytes as its type has."""
    if dataset.attrs.get_id("name").get_type().is_variable_str():
        sys.exit(f"{dataset.name}: the name has a variable length")
    return str(dataset.attrs["name"].decode())


def main() -> None:
    with h5py.File(Path(sys.argv[1]) / "admbase-data.h5") as file:
        about = file["Parameters and Global Attributes"]
        counts = {name: scalar(about, name, "i") for name in GLOBAL_COUNTS}
        time, _ = (scalar(about, name, "f") for name in GLOBAL_TIMES)
        datasets = {
            name: item for name, item in file.items() if isinstance(item, h5py.Dataset)
        }
        for name, dataset in datasets.items():
            multigrid, level, iteration, timelevel = (
                scalar(dataset, key, "i") for key in COUNTS
            )
            start = f"{variable(dataset)} it={iteration:.0f} tl={timelevel:.0f} rl={level:.0f} "
            if (
                not name.startswith(start)
                or multigrid != 0
                or dataset.attrs["iorigin"].shape != (3,)
            ):
                sys.exit(f"{name}: its attributes say {start}")
        variables = {variable(dataset) for dataset in datasets.values()}
        print("levels,time,variables")
        print(f"{counts['carpet_reflevels']},{time},{len(variables)}")


if __name__ == "__main__":
    main()
