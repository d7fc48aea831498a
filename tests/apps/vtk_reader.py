"""Opens a field file with VTK's own reader, as ParaView does."""

from types import SimpleNamespace

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOHDF import vtkHDFReader


def read_image(path):
    """The point arrays, with each point's position as VTK has it."""
    reader = vtkHDFReader()
    assert reader.CanReadFile(str(path))
    reader.SetFileName(str(path))
    reader.Update()
    image = reader.GetOutput()
    names = ["density", "velocity", "pressure", "solid"]
    return SimpleNamespace(
        dimensions=image.GetDimensions(),
        points=np.array([image.GetPoint(i) for i in range(image.GetNumberOfPoints())]),
        **{name: vtk_to_numpy(image.GetPointData().GetArray(name)).copy() for name in names},
    )
