"""A decimation rule of one's own: Ward's cost, with a bonus for long borders."""

import numpy as np
from skimage import data

import gpyr


def rule(round: gpyr.Round) -> None:
    a, b, size = round.contacts["a"], round.contacts["b"], round.size
    ward = size[a] * size[b] / (size[a] + size[b]) * ((round.mean[a] - round.mean[b]) ** 2).sum(1)
    cost = ward / np.sqrt(round.contacts["size"])
    round.merge_cheapest(np.where(cost <= np.median(cost), cost, np.inf))


pyramid = gpyr.build(data.astronaut()[:256, 100:356], channels_last=True, rule=rule)
cut = pyramid.hierarchy.cut(40)
cut.export("forty.png", means=True)
print(cut[-1].region_count, "regions from", pyramid[0].region_count, "pixels")
