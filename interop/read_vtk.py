"""Print the exported XDMF as VTK sees it. Usage: read_vtk.py FOLDER I J K NAME..."""

import sys

from vtkmodules.vtkIOXdmf2 import vtkXdmfReader


def main() -> None:
    """Print one CSV row: the coordinates and the values at the node (I, J, K)."""
    folder, node, names = sys.argv[1], list(map(int, sys.argv[2:5])), sys.argv[5:]
    reader = vtkXdmfReader()
    reader.SetFileName(f"{folder}/admbase-data.xmf")
    reader.Update()
    image = reader.GetOutputDataObject(0)
    point = image.ComputePointId(node)
    values = (image.GetPointData().GetArray(name).GetValue(point) for name in names)
    print(",".join(["x", "y", "z", *names]))
    print(",".join(map(repr, [*image.GetPoint(point), *values])))


if __name__ == "__main__":
    main()
