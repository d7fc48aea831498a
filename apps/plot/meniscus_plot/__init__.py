"""Figures from the result folders of the Meniscus programs."""

import os

# Cluster file systems often refuse locks. HDF5 reads this when it is loaded.
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
