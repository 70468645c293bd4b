"""Reruns a table of Damiand (CVIU 2008), and reads it beside the published values."""

import pandas as pd

import gpyr

(outcome,) = gpyr.reproduce("3d-table1", output="tables", quick=True)
print(gpyr.experiments()[outcome.name])
print(pd.read_csv(outcome.table).head().to_string())
print(outcome.differing, "rows differ")
