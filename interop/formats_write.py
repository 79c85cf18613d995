"""Write files in every flavour that leafwise-read knows.

Usage: formats_write.py samples|fixtures FOLDER

The fixtures are the tiny files in crates/read/tests/fixtures.
"""

import itertools
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import netCDF4
import numpy as np
from numpy.typing import NDArray
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOXML as xml
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkBitArray, vtkPoints, vtkStringArray
from vtkmodules.vtkFiltersCore import vtkPointDataToCellData
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter
from vtkmodules.vtkFiltersGeneral import vtkImageDataToPointSet as ToPointSet
from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
from vtkmodules.vtkIOLegacy import vtkDataSetWriter
from vtkmodules.vtkIOParallelXML import (
    vtkXMLPImageDataWriter,
    vtkXMLPStructuredGridWriter,
    vtkXMLPUnstructuredGridWriter,
)

RANDOM = np.random.default_rng(1)
TYPES = ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f4", "f8"]
WRITERS = {
    "vtkImageData": (xml.vtkXMLImageDataWriter, "vti"),
    "vtkRectilinearGrid": (xml.vtkXMLRectilinearGridWriter, "vtr"),
    "vtkStructuredGrid": (xml.vtkXMLStructuredGridWriter, "vts"),
    "vtkUnstructuredGrid": (xml.vtkXMLUnstructuredGridWriter, "vtu"),
    "vtkPolyData": (xml.vtkXMLPolyDataWriter, "vtp"),
}


def numbers(shape: tuple[int, ...], dtype: str) -> NDArray[Any]:
    """Random numbers that span the type."""
    if "f" in dtype:
        return RANDOM.normal(size=shape).astype(dtype)
    limits = np.iinfo(dtype)
    native = dtype.lstrip("<>")
    drawn = RANDOM.integers(limits.min, limits.max, shape, dtype=np.dtype(native))
    return np.asarray(drawn).astype(dtype)


def vtk_array(name: str, values: NDArray[Any]) -> Any:
    """A named copy of the values."""
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    return array


def vtk_points(coordinates: NDArray[Any]) -> Any:
    """Points at the rows of the coordinates."""
    points = vtkPoints()
    points.SetData(vtk_array("Points", coordinates))
    return points


def image(extent: list[int], direction: list[float] | None = None) -> Any:
    """An image that does not start at index zero."""
    data = model.vtkImageData()
    data.SetExtent(extent)
    data.SetOrigin(0.5, -1, 2)
    data.SetSpacing(0.25, 0.5, 2)
    if direction:
        data.SetDirectionMatrix(direction)
    return data


def rectilinear() -> Any:
    """A graded grid with one descending axis."""
    data = model.vtkRectilinearGrid()
    data.SetDimensions(4, 3, 2)
    data.SetXCoordinates(vtk_array("x", np.array([0, 0.1, 0.4, 1])))
    data.SetYCoordinates(vtk_array("y", np.array([3, 1, 0.3], "f4")))
    data.SetZCoordinates(vtk_array("z", np.array([1, 2], "i4")))
    return data


def curvilinear(nodes: tuple[int, int, int]) -> Any:
    """A structured grid that is no tensor product."""
    data = model.vtkStructuredGrid()
    data.SetDimensions(nodes)
    data.SetPoints(vtk_points(numbers((int(np.prod(nodes)), 3), "f8")))
    return data


def unstructured() -> Any:
    """One cell of each common type."""
    data = model.vtkUnstructuredGrid()
    data.SetPoints(vtk_points(numbers((30, 3), "f4")))
    for kind in [1, 3, 5, *range(8, 17), *range(21, 36), 37]:
        cell = model.vtkGenericCell()
        cell.SetCellType(kind)
        size = cell.GetNumberOfPoints()
        data.InsertNextCell(kind, size, RANDOM.permutation(30)[:size].tolist())
    return data


def polygons() -> Any:
    """Vertices, lines, polygons and a strip."""
    data = model.vtkPolyData()
    data.SetPoints(vtk_points(numbers((9, 3), "f8")))
    data.AllocateEstimate(9, 5)
    for kind, size in [(1, 1), (2, 2), (3, 2), (4, 3), (5, 3), (9, 4), (7, 5), (6, 5)]:
        data.InsertNextCell(kind, size, RANDOM.permutation(9)[:size].tolist())
    return data


def add_arrays_to_skip(fields: Any, count: int) -> None:
    """Add strings and bits, which a reader must get past."""
    words, bits = vtkStringArray(), vtkBitArray()
    words.SetName("words")
    bits.SetName("bits")
    for index in range(count):
        words.InsertNextValue(["", "two words", "long " * 20][index % 3])
        bits.InsertNextValue(index % 2)
    fields.AddArray(words)
    fields.AddArray(bits)


def with_fields(data: Any, types: list[str]) -> Any:
    """The dataset, with a time and arrays in every role."""
    data.GetFieldData().AddArray(vtk_array("TimeValue", np.array([0.75])))
    for fields, count in [
        (data.GetPointData(), data.GetNumberOfPoints()),
        (data.GetCellData(), data.GetNumberOfCells()),
    ]:
        fields.SetScalars(vtk_array("u in %", numbers((count, 2), "f8")))
        velocity = vtk_array("velocity", numbers((count, 3), "f4"))
        velocity.SetComponentName(1, "only the second")
        velocity.GetRange(-1)
        fields.SetVectors(velocity)
        add_arrays_to_skip(fields, count)
        if types:
            fields.SetTensors(vtk_array("stress", numbers((count, 9), "f8")))
            fields.SetTCoords(vtk_array("texture", numbers((count, 2), "f4")))
        for dtype in types:
            fields.AddArray(vtk_array(dtype, numbers((count,), dtype)))
    return data


def datasets() -> Iterator[tuple[str, Any]]:
    """Every kind of geometry, with a name."""
    yield "image", image([2, 5, -1, 1, 0, 1])
    yield "plane", image([0, 3, 4, 4, 0, 2])
    yield "oblique", image([1, 3, 0, 2, 0, 1], [1, 0.5, 0, -0.5, 1, 0, 0, 0.25, 1])
    yield "rectilinear", rectilinear()
    yield "curve", curvilinear((1, 4, 1))
    yield "sheet", curvilinear((3, 1, 4))
    yield "block", curvilinear((3, 2, 4))
    yield "mesh", unstructured()
    yield "polygons", polygons()


def write_xml(data: Any, stem: Path, *settings: str) -> None:
    """Write XML after calling the writer's methods of these names."""
    make, suffix = WRITERS[data.GetClassName()]
    writer = make()
    writer.SetInputData(data)
    writer.SetFileName(f"{stem}.{suffix}")
    writer.SetBlockSize(128)
    for setting in settings:
        getattr(writer, setting)()
    writer.Write()


def write_legacy(data: Any, path: Path, version: int, binary: bool) -> None:
    """Write the legacy format."""
    writer = vtkDataSetWriter()
    writer.SetInputData(data)
    writer.SetFileName(str(path))
    writer.SetFileVersion(version)
    writer.SetFileType(2 if binary else 1)
    writer.Write()


def write_serial(folder: Path) -> None:
    """Write each geometry in each encoding."""
    binary = itertools.product(
        ["SetDataModeToBinary", "EncodeAppendedDataOn", "EncodeAppendedDataOff"],
        ["SetCompressorTypeToNone", "SetCompressorTypeToZLib"],
        ["SetHeaderTypeToUInt32", "SetHeaderTypeToUInt64"],
        ["SetByteOrderToLittleEndian", "SetByteOrderToBigEndian"],
    )
    flavours: list[tuple[str, ...]] = [("SetDataModeToAscii",), *binary]
    for name, bare in datasets():
        data = with_fields(bare, TYPES)
        for number, settings in enumerate(flavours):
            write_xml(data, folder / f"{name}_{number}", *settings)
        for version, is_binary in itertools.product([42, 51], [False, True]):
            path = folder / f"{name}_{version}_{is_binary}.vtk"
            write_legacy(data, path, version, is_binary)


def write_pieces(folder: Path) -> None:
    """Write pieces with and without ghosts. X.whole.* is what X.p* should give."""
    (folder / "pieces").mkdir()
    source = vtkRTAnalyticSource()
    source.SetWholeExtent(-3, 3, 0, 4, 0, 3)
    for ghosts, (convert, make, suffix) in itertools.product(
        [0, 1],
        [
            (vtkPointDataToCellData, vtkXMLPImageDataWriter, "pvti"),
            (ToPointSet, vtkXMLPStructuredGridWriter, "pvts"),
            (vtkDataSetTriangleFilter, vtkXMLPUnstructuredGridWriter, "pvtu"),
        ],
    ):
        stem = folder / "pieces" / f"{suffix}_{ghosts}"
        step: Any = convert()
        step.SetInputConnection(source.GetOutputPort())
        writer = make()
        writer.SetInputConnection(step.GetOutputPort())
        writer.SetFileName(f"{stem}.{suffix}")
        writer.SetNumberOfPieces(4)
        writer.SetEndPiece(3)
        writer.SetGhostLevel(ghosts)
        writer.Write()
        if suffix != "pvtu":
            step.UpdatePiece(0, 1, 0)
            write_xml(step.GetOutput(), Path(f"{stem}.whole"))


def write_numpy(folder: Path) -> None:
    """Write each type, byte order, axis order and version."""
    arrays = {"scalar": np.array(2.5), "empty": np.zeros((0, 3))}
    for dtype, (end, mark) in itertools.product(
        [*TYPES, "f2"], [("l", "<"), ("b", ">")]
    ):
        arrays[f"{dtype}{end}"] = numbers((2, 3, 4), mark + dtype)
    arrays["fortran"] = np.asfortranarray(numbers((2, 3, 4), "f8"))
    arrays["halves"] = np.arange(2**16, dtype="u2").view("f2")
    for (name, array), major in zip(arrays.items(), itertools.cycle([1, 2, 3])):
        with open(folder / f"{name}.npy", "wb") as file:
            np.lib.format.write_array(file, array, version=(major, 0))
    members: dict[str, Any] = {**arrays, "title": np.array("text")}
    np.savez(folder / "stored.npz", **members)
    np.savez_compressed(folder / "deflated.npz", **members)


def write_hdf5(folder: Path) -> None:
    """Write each type in each layout, in the oldest format and the newest."""
    layouts: dict[str, dict[str, Any]] = {
        "contiguous": {},
        "chunked": {"chunks": (2, 2, 3)},
        "gzip": {"compression": "gzip", "shuffle": True, "fletcher32": True},
        "growing": {"maxshape": (None, 5, 4), "chunks": (1, 5, 4)},
        "growing twice": {"maxshape": (None, None, 4), "chunks": (2, 2, 2)},
    }
    for version, block in [("earliest", 0), ("latest", 0), ("earliest", 1024)]:
        path = folder / f"{version}_{block}.h5"
        with h5py.File(path, "w", libver=version, userblock_size=block) as file:
            for layout, dtype, mark in itertools.product(layouts, [*TYPES, "f2"], "<>"):
                values = numbers((3, 5, 4), mark + dtype)
                name = f"{layout}/{mark}{dtype}"
                file.create_dataset(name, data=values, **layouts[layout])
            file["title"] = "text"
            file["time"] = 0.5
            file["time"].attrs["scale_factor"] = 0.1
            sparse = file.create_dataset("sparse", (9,), "f8", chunks=(2,), fillvalue=7)
            sparse[3] = 1


def write_netcdf(path: Path, kind: Any) -> None:
    """Write packed numbers, fill values, and dimensions with and without nodes."""
    with netCDF4.Dataset(path, "w", format=kind) as file:
        file.title = "a title"
        for name, length in [("t", None), ("y", 2), ("x", 3)]:
            file.createDimension(name, length)
        file.createVariable("x", "f8", ("x",))[:] = [0, 0.5, 1]
        packed = file.createVariable("u", "i2", ("y", "x"), fill_value=-1)
        packed.setncatts({"scale_factor": 0.5, "add_offset": 10.0})
        packed[:] = np.ma.masked_values([[10, 11, 12], [13, 0, 15]], 0)
        file.createVariable("v", "f4", ("t", "x"))[0, :2] = [1, 2]


def write_more_netcdf(path: Path) -> None:
    """Write groups, compression, unwritten values of each type and a reused name."""
    with netCDF4.Dataset(path, "w") as file:
        file.createDimension("x", 3)
        file.createDimension("y", 2)
        file.createVariable("y", "f8", ("x",))[:] = [4, 5, 6]
        group = file.createGroup("state")
        for dtype in set(TYPES) - {"i1", "u1"}:
            group.createVariable(dtype, dtype, ("y", "x"), zlib=True)[0] = [1, 2, 3]
        unsigned = file.createVariable("unsigned", "i2", ("x",))
        unsigned[:] = [-2, 5, 9]
        unsigned.setncatts({"_Unsigned": "true", "missing_value": np.int16(9)})


def write_fixtures(folder: Path) -> None:
    """Write the files that the ordinary tests read and mutate."""
    u = np.arange(6.0).reshape(2, 3)
    with h5py.File(folder / "earliest.h5", "w", libver="earliest") as file:
        file.create_dataset("state/u", data=u, compression="gzip", shuffle=True)
        file.create_dataset("lzf", data=u, compression="lzf")
        file["counts"] = u.astype(">i2")
        file["counts"].attrs["scale_factor"] = 0.1
        file["title"] = np.bytes_("text")
        file.create_dataset("vast", (2**20, 2**20), "f8", chunks=(8, 8))
    with h5py.File(folder / "summed.h5", "w", libver="latest") as file:
        file.create_dataset("u", data=u, chunks=(1, 3), fletcher32=True)
        file.create_dataset("state/v", data=u, chunks=(1, 3), compression="gzip")
    with h5py.File(folder / "unwritten.h5", "w", libver="latest") as file:
        file.create_dataset("whole", (4,), "f8")
        file.create_dataset("half", (4,), "f8", chunks=(2,))[:2] = 1
        file.create_dataset("filled", (4,), "f8", chunks=(2,), fillvalue=7)[:2] = 1
        file["zeros"] = np.zeros(3)
        file["far/u"] = h5py.ExternalLink("summed.h5", "u")
    write_netcdf(folder / "packed.nc", "NETCDF4")
    write_netcdf(folder / "classic.nc", "NETCDF3_CLASSIC")
    records = np.zeros(1, [("x", "f8"), ("y", "f8")])
    fortran = np.asfortranarray(u, ">f4")
    np.savez_compressed(folder / "arrays.npz", u=u, fortran=fortran, records=records)
    data = with_fields(polygons(), [])
    write_xml(data, folder / "raw", "EncodeAppendedDataOff")
    write_xml(data, folder / "base64", "SetCompressorTypeToNone")
    write_xml(data, folder / "lz4", "SetCompressorTypeToLZ4")
    write_legacy(data, folder / "binary42.vtk", 42, True)
    write_legacy(data, folder / "binary51.vtk", 51, True)


def main() -> None:
    """Write the samples or the fixtures."""
    folder = Path(sys.argv[2])
    if sys.argv[1] == "fixtures":
        write_fixtures(folder)
        return
    write_serial(folder)
    write_pieces(folder)
    write_numpy(folder)
    write_hdf5(folder)
    write_netcdf(folder / "packed.nc", "NETCDF4")
    write_netcdf(folder / "classic_model.nc", "NETCDF4_CLASSIC")
    write_more_netcdf(folder / "groups.nc")


if __name__ == "__main__":
    main()
