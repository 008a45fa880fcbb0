"""The jobs of rules.mjs as hand-written models for native HiGHS: rules.py JOB FOLDER SECONDS"""
import sys

import numpy as np

from milp import INF, Model, report

MAX, MIN = 1, -1
job, folder, seconds = sys.argv[1:]
model = Model()


def table(name):
    return np.genfromtxt(f"{folder}/{name}.csv", delimiter=",", names=True)


def distances(sites):
    return np.hypot(sites["x"][:, None] - sites["x"], sites["y"][:, None] - sites["y"])


def picks(costs, k=None):
    x = model.variables(costs, whole=True)
    if k:
        model.row(0, k, (x, 1))
    return x


def covered(x, reach, worths):
    y = model.variables(worths)
    for target in range(len(y)):
        model.row(0, INF, (x[reach[:, target]], 1), (y[target], -1))
    return y


def features(units):
    return [units[name] for name in units.dtype.names if name.startswith("f")]


def reserve(name, price):
    units, edges = table(name), table(f"{name}-edges")
    a, b, length = edges["a"].astype(int) - 1, edges["b"].astype(int) - 1, edges["length"]
    inner = a != b
    around = np.bincount(a, length) + np.bincount(b[inner], length[inner], len(units))
    x = picks(units["cost"] + price * around)
    both = model.variables(-2 * price * length[inner])
    for z, u, v in zip(both, a[inner], b[inner]):
        model.row(0, INF, (x[u], 1), (z, -1))
        model.row(0, INF, (x[v], 1), (z, -1))
    for amounts, goal in zip(features(units), table(f"{name}-goals")["goal"]):
        model.row(goal, INF, (x, amounts))
    return model.solve(MIN, seconds)


def expected():
    sites = table("towns")
    reach, x = distances(sites) <= 15, picks(np.zeros(len(sites)), 10)
    for target, people in enumerate(sites["people"]):
        levels = model.variables(people * 0.7 * 0.3 ** np.arange(min(10, reach[:, target].sum())))
        model.row(0, INF, (x[reach[:, target]], 1), (levels, -1))
    return model.solve(MAX, seconds)


def least_of_two():
    sites = table("towns")
    x, least = picks(np.zeros(len(sites)), 10), model.variables([1], INF)
    for radius, weights in ((12, sites["people"]), (9, 12 * sites["rent"])):
        model.row(0, INF, (covered(x, distances(sites) <= radius, np.zeros(len(sites))), weights), (least, -1))
    return model.solve(MAX, seconds)


def bonuses():
    projects, pairs = table("projects"), table("pairs")
    x = picks(projects["profit"], 25)
    for a, b, bonus in zip(pairs["a"].astype(int) - 1, pairs["b"].astype(int) - 1, pairs["bonus"]):
        both = model.variables([bonus])
        for item in (a, b) if bonus > 0 else ():
            model.row(0, INF, (x[item], 1), (both, -1))
        if bonus < 0:
            model.row(-1, INF, (x[[a, b]], -1), (both, 1))
    return model.solve(MAX, seconds)


def mean_limit():
    players = table("players")
    x = picks(players["points"], 14)
    model.row(0, INF, (x, players["age"] - 31))
    model.row(0, 4000, (x, players["salary"]))
    return model.solve(MAX, seconds)


def mean_objective():
    players, rate = table("players"), 0
    while True:
        global model
        model = Model()
        x = picks(players["points"] - rate, 18)
        model.row(9000, INF, (x, players["salary"]))
        surplus, _, optimal, values = model.solve(MAX, seconds)
        if surplus < 1e-9:
            return rate, rate, optimal
        rate = players["points"][values > 0.5].mean()


def knapsack():
    items = table("goods")
    model.row(0, 10000, (picks(items["worth"]), items["cost"]))
    return model.solve(MAX, seconds)


def line_up():
    players = table("players")
    x = picks(players["points"])
    model.row(11, 11, (x, 1))
    model.row(0, 3000, (x, players["salary"]))
    for position in range(4):
        model.row(2, INF, (x[players["position"] == position], 1))
    for club in range(20):
        model.row(0, 2, (x[players["club"] == club], 1))
    return model.solve(MAX, seconds)


def balance():
    players = table("players")
    x, gap = picks(np.zeros(len(players))), model.variables([1], INF)
    model.row(12, 12, (x, 1))
    model.row(2000, INF, (x, players["points"]))
    model.row(3000, INF, (x, players["salary"]), (gap, 1))
    model.row(-INF, 3000, (x, players["salary"]), (gap, -1))
    return model.solve(MIN, seconds)


def keep_most():
    sites = table("towns")
    x, d = picks(np.zeros(len(sites)), 10), distances(sites)
    model.row(6, INF, (x[:10], 1))
    for target, people in enumerate(sites["people"]):
        parts = model.variables(people * d[:, target])
        model.row(1, 1, (parts, 1))
        for item in range(len(sites)):
            model.row(0, INF, (x[item], 1), (parts[item], -1))
    return model.solve(MIN, seconds)


def districts(is_worst):
    sites = table("towns")
    people = sites["people"]
    y = covered(picks(np.zeros(len(sites)), 12), distances(sites) <= 14, people * (not is_worst))
    floor = model.variables([int(is_worst)], lower=0 if is_worst else 0.8)
    for district in np.unique(sites["district"]):
        own = sites["district"] == district
        model.row(0, INF, (y[own], people[own] / people[own].sum()), (floor, -1))
    return model.solve(MAX, seconds)


def shortfall():
    units = table("park")
    x = picks(np.zeros(len(units)))
    model.row(0, 300, (x, units["cost"]))
    for amounts, goal in zip(features(units), table("park-goals")["goal"]):
        model.row(0, INF, (x, amounts), (model.variables([1 / goal], goal), -1))
    return model.solve(MAX, seconds)


def twice():
    sites = table("towns")
    x, reach = picks(np.zeros(len(sites)), 10), distances(sites) <= 15
    for target, met in enumerate(model.variables(sites["people"], whole=True)):
        model.row(0, INF, (x[reach[:, target]], 1), (met, -2))
    return model.solve(MAX, seconds)


JOBS = {
    "large_reserve": lambda: reserve("country", 3),
    "reserve": lambda: reserve("park", 3),
    "floors": lambda: districts(False),
    "worst": lambda: districts(True),
}
report(*(JOBS.get(job) or globals()[job])())
