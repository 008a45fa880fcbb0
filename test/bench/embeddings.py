"""Picks from embeddings as people do in Python, and values wsm's picks on the same data.

    embeddings.py faiss|numpy|ivf DATA.npy K PICKS.json    20 neighbours, then apricot's lazy greedy
    embeddings.py apart DATA.npy K PICKS.json          farthest first, by cosine distance
    embeddings.py faster DATA.npy                      which of faiss and numpy is, on some of the rows
"""
import json
import sys
import time

import numpy as np

from peak import peak_megabytes

NEIGHBOURS = 20
BLOCK = 512


def unit_rows(data):
    x = np.load(data)
    x /= np.sqrt(np.einsum("ij,ij->i", x, x))[:, None]
    return x


def by_faiss(x, queries):
    import faiss

    index = faiss.IndexFlatIP(x.shape[1])
    index.add(x)
    return index.search(queries, NEIGHBOURS)


def by_numpy(x, queries):
    similarities, items = [], []
    for start in range(0, len(queries), BLOCK):
        block = queries[start : start + BLOCK] @ x.T
        best = np.argpartition(block, -NEIGHBOURS, axis=1)[:, -NEIGHBOURS:].copy()
        similarities.append(np.take_along_axis(block, best, axis=1))
        items.append(best)
    return np.vstack(similarities), np.vstack(items)


def by_cells(x, queries):
    import faiss

    index = faiss.IndexIVFFlat(faiss.IndexFlatIP(x.shape[1]), x.shape[1], int(len(x) ** 0.5), faiss.METRIC_INNER_PRODUCT)
    index.train(x)
    index.add(x)
    index.nprobe = 8
    return index.search(queries, NEIGHBOURS)


SEARCHES = {"faiss": by_faiss, "numpy": by_numpy, "ivf": by_cells}


def faster(data):
    x = unit_rows(data)

    def seconds(name):
        SEARCHES[name](x[:100], x[:100])
        began = time.perf_counter()
        SEARCHES[name](x, x[:4096])
        return time.perf_counter() - began

    return min(["faiss", "numpy"], key=seconds)


def representative(search, data, k):
    from apricot import FacilityLocationSelection
    from scipy.sparse import csr_matrix

    if search != "numpy":
        import faiss  # noqa: F401

    began = time.perf_counter()
    x = unit_rows(data)
    n = len(x)
    similarities, items = SEARCHES[search](x, x)
    del x
    targets = np.repeat(np.arange(n), NEIGHBOURS)
    matrix = csr_matrix((np.maximum(similarities, 0).ravel().astype(float), (items.ravel(), targets)), shape=(n, n))
    picks = FacilityLocationSelection(k, metric="precomputed", optimizer="lazy").fit(matrix).ranking
    return began, picks, lambda some: matrix[some].max(axis=0).sum()


def apart(data, k):
    began = time.perf_counter()
    x = unit_rows(data)
    picks = [int((x @ x[0]).argmin())]
    nearest = x @ x[picks[0]]
    while len(picks) < k:
        picks.append(int(nearest.argmin()))
        np.maximum(nearest, x @ x[picks[-1]], out=nearest)
    return began, picks, lambda some: 1 - (x[some] @ x[some].T - 2 * np.eye(len(some))).max()


def main(method, data, k=None, own=None):
    if method == "faster":
        return faster(data)
    began, picks, value_of = apart(data, int(k)) if method == "apart" else representative(method, data, int(k))
    seconds = time.perf_counter() - began
    peak = peak_megabytes()
    with open(own) as file:
        values = {"value": float(value_of(picks)), "ownValue": float(value_of(json.load(file)))}
    return {**values, "picks": [int(pick) for pick in picks], "withoutImports": seconds, "megabytes": peak}


print(json.dumps(main(*sys.argv[1:])))
