"""Regions, contacts and polygons of images of any size, a block at a time, on Dask.

Each function takes a Dask, Zarr, HDF5 or NumPy array, a path, or what `open` gives. It runs on
Dask's current scheduler: the `distributed.Client` if there is one, and otherwise threads. `block`
is the shape that a task reads, or one length for all axes. The results do not depend on it.

>>> import dask.array
>>> image = dask.array.from_array(np.array([[5, 5, 5], [5, 0, 5], [5, 5, 5]]), chunks=2)
>>> table = gpyr.blocks.regions(image)
>>> table["size"].tolist(), table["parent"].tolist()
([8, 1], [0, 1])
"""

from ._polygons import write_polygons
from ._results import contacts, label, regions, tables
from ._stores import Store, open

__all__ = ["regions", "contacts", "tables", "label", "write_polygons", "open", "Store"]
