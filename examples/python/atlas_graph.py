"""The structures of an atlas as a graph, weighted by the area that each two share."""

import sys

import networkx as nx
import pandas as pd

import gpyr

path = sys.argv[1] if len(sys.argv) > 1 else "/usr/share/mricron/templates/aal.nii.gz"
level = gpyr.build(path)[-1]

# A structure may be several regions. Region 0 is the outside, and label 0 the background.
label = pd.DataFrame(level.regions(omit=0)).set_index("region")["label"]
contacts = pd.DataFrame(level.contacts())
ends = pd.DataFrame({end: contacts[end].map(label) for end in "ab"}).dropna().astype(int)
areas = contacts["area"].groupby([ends.min(axis=1), ends.max(axis=1)]).sum()

graph = nx.Graph()
graph.add_weighted_edges_from((int(a), int(b), area) for (a, b), area in areas.items())
print(graph.number_of_nodes(), "structures,", graph.number_of_edges(), "pairs of neighbours")
print("the left hippocampus, 37, touches", sorted(graph[37]))
