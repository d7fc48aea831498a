"""Opens field files with VTK's own reader, as ParaView does."""

from types import SimpleNamespace

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkIOHDF import vtkHDFReader


def reader_of(path):
    reader = vtkHDFReader()
    assert reader.CanReadFile(str(path))
    reader.SetFileName(str(path))
    return reader


def arrays_of(image):
    """Returns the point arrays, and the position that VTK gives each point."""
    names = ["density", "velocity", "pressure", "solid"]
    return SimpleNamespace(
        dimensions=image.GetDimensions(),
        points=np.array([image.GetPoint(i) for i in range(image.GetNumberOfPoints())]),
        **{name: vtk_to_numpy(image.GetPointData().GetArray(name)).copy() for name in names},
    )


def read_image(path):
    reader = reader_of(path)
    reader.Update()
    return arrays_of(reader.GetOutput())


def read_time_steps(path):
    """Returns the arrays at each time step, all read with the same reader."""
    reader = reader_of(path)
    reader.UpdateInformation()
    images = {}
    for time in reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS()):
        reader.UpdateTimeStep(time)
        images[int(time)] = arrays_of(reader.GetOutput())
    return images
