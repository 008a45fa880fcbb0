"""The jobs of capacities.mjs for the peers: capacities.py highs|spopt PROBLEM.json SECONDS"""
import json
import sys

import numpy as np

from milp import INF, Model, report

peer, path, seconds = sys.argv[1:]
with open(path) as file:
    problem = json.load(file)
costs, demands, capacities = (np.array(problem[name], float) for name in ("costs", "demands", "capacities"))


def highs():
    """The strong formulation: each part is at most its site's pick, and the picks hold all the demand."""
    model = Model()
    x = model.variables(problem["fixed"], whole=True)
    parts = np.array([model.variables(row, whole=problem["whole"]) for row in costs])
    for target in range(len(demands)):
        model.row(1, 1, (parts[:, target], 1))
    for site, own in enumerate(parts):
        model.row(0, INF, (x[site], capacities[site]), (own, -demands))
        for part in own:
            model.row(0, INF, (x[site], 1), (part, -1))
    model.row(demands.sum(), INF, (x, capacities))
    if "k" in problem:
        model.row(0, problem["k"], (x, 1))
    return model.solve(-1, seconds)


def spopt():
    import pulp
    from spopt.locate import PMedian

    model = PMedian.from_cost_matrix((costs / demands).T, demands, p_facilities=problem["k"], facility_capacities=capacities)
    model.solve(pulp.HiGHS(msg=False, gapRel=0), results=False)
    value = model.problem.objective.value()
    return value, value, True


report(*{"highs": highs, "spopt": spopt}[peer]())
