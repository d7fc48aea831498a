"""Figures from the result folders of the Meniscus programs."""

import os

# Cluster file systems often do not support file locks. HDF5 reads this variable when it is loaded,
# so it must be set before h5py is imported.
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
