"""spopt's p-median model with HiGHS, on a CSV of two-way edges: pmedian.py FILE NODES K"""
import json
import sys
import time

import numpy as np
import pulp
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import shortest_path
from spopt.locate import PMedian

from peak import peak_megabytes

began = time.perf_counter()
edges, n = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1), int(sys.argv[2])
graph = coo_matrix((edges[:, 2], (edges[:, 0].astype(int) - 1, edges[:, 1].astype(int) - 1)), shape=(n, n))
model = PMedian.from_cost_matrix(shortest_path(graph, directed=False), np.ones(n), p_facilities=int(sys.argv[3]))
model.solve(pulp.HiGHS(msg=False, gapRel=0), results=False)
peak = peak_megabytes()
print(json.dumps({"value": model.problem.objective.value(), "withoutImports": time.perf_counter() - began, "megabytes": peak}))
