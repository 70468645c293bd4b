"""Definition 5 on a mesh: two kernels take a torus down to one face and one vertex."""

import numpy as np

import gpyr

corner = np.arange(48).reshape(6, 8)
right, down = np.roll(corner, -1, 1), np.roll(corner, -1, 0)
quads = np.stack([corner, right, np.roll(right, -1, 0), down], axis=-1).reshape(-1, 4)

pyramid = gpyr.Pyramid(gpyr.Map.from_faces(quads))
pyramid[0].map.attributes.add("quads", 2, np.ones(48, int), reducer="sum")

kernel = gpyr.Kernel(pyramid[-1].map)
kernel.contract(1, choose="forest")
pyramid.push(kernel, name="one vertex")

kernel = gpyr.Kernel(pyramid[-1].map)
kernel.remove(1, choose="forest")
top = pyramid.push(kernel, name="one face")

for level in pyramid:
    print(level.name, level.map.cell_counts, level.map.homology().betti)
print(top.map.attributes["quads"][0], "quads, and as many below:", len(top.windows(2, 0, "base")))
