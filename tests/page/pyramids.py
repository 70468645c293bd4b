"""A small pyramid of each kind."""

import numpy as np

import gpyr


def labels():
    """Slanted borders, a hole, and noise."""
    y, x = np.indices((10, 14))
    image = np.where(2 * x + 3 * y > 17, 5, 2).astype(np.uint8)
    image[6:8, 9:12] = 7
    image[7:, :4] = np.random.default_rng(1).integers(0, 3, (3, 4))
    return image


def volume():
    z, y, x = np.indices((5, 6, 7))
    image = (x + y + 2 * z > 8).astype(np.uint8) * 3
    image[3, 3:5, 4:6] = 4
    return image


def photograph():
    return np.random.default_rng(2).integers(0, 255, (7, 9), np.uint8)


def thinned(pyramid):
    """Pushes a level that removes edges, and one that contracts some."""
    for operation, choose in (("remove", "matching"), ("contract", "matching")):
        kernel = gpyr.Kernel(pyramid[-1].map)
        getattr(kernel, operation)(1, choose=choose)
        pyramid.push(kernel)
    return pyramid


def mesh():
    points = [(x, y, (x - 2) ** 2 / 8) for y in range(4) for x in range(5)]
    faces = [(k, k + 1, k + 6, k + 5) for k in range(14) if k % 5 < 4]
    return thinned(gpyr.build(gpyr.Map.from_faces(faces, points)))


def polygons():
    rings = [[(1.3, 1.2), (9.6, 2.1), (4.4, 7.7)], [(10.2, 4.1), (12.5, 4.4), (9.1, 8.8)]]
    return gpyr.build({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"label": k + 1},
         "geometry": {"type": "Polygon", "coordinates": [ring + ring[:1]]}}
        for k, ring in enumerate(rings)]}, size=(14, 10))


def pushed():
    pyramid = gpyr.build(labels(), scheme="topological")
    darts = pyramid[-1].map.darts
    pyramid.push(remove={1: darts[pyramid[-1].dart_regions() == pyramid[-1].region_count][:1]})
    return pyramid


PYRAMIDS = {
    "modeler": lambda: gpyr.build(labels()),
    "polygons": polygons,
    "topological": pushed,
    "irregular": lambda: gpyr.build(photograph(), scheme="irregular", rule="boruvka"),
    "solid": lambda: gpyr.build(volume(), scheme="modeler"),
    "volume": lambda: gpyr.build(volume(), scheme="topological"),
    "4D": lambda: gpyr.build(photograph().ravel()[:12].reshape(2, 1, 3, 2) // 100,
                             scheme="irregular", rule="components"),
    "1D": lambda: gpyr.build(np.array([1, 1, 2, 2, 2, 1]), scheme="irregular", rule="components"),
    "grid": lambda: thinned(gpyr.build(gpyr.Map.grid((3, 4)))),
    "mesh": mesh,
}
