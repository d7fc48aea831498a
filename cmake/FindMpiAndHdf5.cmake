# Finds HDF5, and also MPI if MENISCUS_MPI asks for it. Sets MENISCUS_HAS_MPI if MPI was found and
# HDF5 is a parallel build.

include("${CMAKE_CURRENT_LIST_DIR}/MissingLibraries.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/PreferHdf5.cmake")
enable_language(C)  # FindMPI and FindHDF5 both use the C compiler

set(MENISCUS_HAS_MPI OFF)
if(MENISCUS_MPI)
  find_package(MPI QUIET COMPONENTS C)
  if(MPI_C_FOUND)
    set(MENISCUS_HAS_MPI ON)
  endif()
endif()
meniscus_prefer_hdf5(${MENISCUS_HAS_MPI})
find_package(HDF5 1.10.2 QUIET COMPONENTS C)
if(NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL)  # HDF5 2.0 uses the second name
  set(MENISCUS_HAS_MPI OFF)
endif()

if(MENISCUS_HAS_MPI)
  message(STATUS "MPI ${MPI_C_VERSION} from ${MPI_C_COMPILER}")
elseif(MENISCUS_MPI AND NOT MENISCUS_MPI MATCHES "^(AUTO|auto)$")
  meniscus_missing("HDF5" libhdf5-openmpi-dev)
  meniscus_missing("MPI (with which HDF5 must be built)" "libopenmpi-dev;openmpi-bin")
elseif(NOT HDF5_FOUND)
  meniscus_missing(HDF5 libhdf5-dev)
elseif(MENISCUS_MPI)
  message(STATUS "Building without MPI, since it or a parallel HDF5 is missing")
endif()

# Meniscus uses and links only the C interface of MPI. These definitions leave out its C++ bindings.
set(MENISCUS_WITHOUT_MPI_CXX OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
