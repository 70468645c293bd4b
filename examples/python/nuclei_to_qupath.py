"""Segments nuclei, and writes them as polygons that QuPath imports (File > Import objects)."""

import json

import pandas as pd
from skimage import color, data, filters, measure, morphology

import gpyr

stain = filters.gaussian(color.rgb2hed(data.immunohistochemistry()[:256, 256:])[..., 0], 2)
labels = measure.label(morphology.opening(stain > filters.threshold_otsu(stain)), connectivity=1)

level = gpyr.build(labels, spacing=0.5, unit="um")[-1]
table = pd.DataFrame(level.regions(omit=0)).set_index("region")
large = table[table["area"] >= 10]

features = [{"type": "Feature", "geometry": polygon.__geo_interface__,
             "properties": {"objectType": "detection", "classification": {"name": "Nucleus"},
                            "measurements": {"area": large["area"][polygon.region]}}}
            for polygon in level.polygons()[large.index - 1]]
with open("nuclei.geojson", "w") as file:
    json.dump({"type": "FeatureCollection", "features": features}, file)

# The polygons give the same pixels back.
again = gpyr.build(features, size=labels.shape[::-1], label_property="")[-1].image()
print(len(features), "nuclei;", (again > 0).sum(), "pixels of", large["size"].sum())
