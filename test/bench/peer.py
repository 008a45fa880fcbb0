"""Runs one peer library on one objective, or values picks with NumPy alone.

    peer.py apricot|submodlib OBJECTIVE DATA.npy OPTIMIZER
    peer.py value OBJECTIVE DATA.npy PICKS
"""
import json
import sys
import time

import numpy as np

from peak import peak_megabytes

K = 100
WIDTH = 12


def squared(a, b):
    d = a @ b.T
    d *= -2
    d += (a * a).sum(1)[:, None]
    d += (b * b).sum(1)[None, :]
    return np.maximum(d, 0, out=d)


def unit(x):
    return x / np.linalg.norm(x, axis=1, keepdims=True)


def similarity(objective, x):
    """The matrix for a peer that does not have this one built in, made in place and with BLAS."""
    if objective == "cosine":
        s = unit(x) @ unit(x).T.copy()
        return np.maximum(s, 0, out=s)
    d = squared(x, x.copy())
    if objective == "log_det":
        d *= -0.5 / WIDTH**2
        return np.exp(d, out=d)
    if objective == "diversity":
        np.sqrt(d, out=d)
        d /= d.max()
    return np.subtract(d.max(), d, out=d)


def run_apricot(apricot, objective, x, optimizer):
    if objective == "set_cover":
        from scipy.sparse import csr_matrix

        sets = csr_matrix((np.ones(len(x)), (x[:, 0] - 1, x[:, 1])))
        return apricot.MaxCoverageSelection(K, optimizer=optimizer).fit(sets).ranking
    if objective == "features":
        return apricot.FeatureBasedSelection(K, optimizer=optimizer).fit(x).ranking
    if objective == "graph_cut":
        return apricot.GraphCutSelection(K, alpha=2, optimizer=optimizer).fit(x).ranking
    if objective == "cosine":
        # Its own "cosine" is squared, which is another objective.
        return apricot.FacilityLocationSelection(K, metric="precomputed", optimizer=optimizer).fit(similarity(objective, x)).ranking
    return apricot.FacilityLocationSelection(K, optimizer=optimizer).fit(x).ranking


def run_submodlib(submodlib, objective, x, optimizer):
    n = len(x)
    if objective == "set_cover":
        sets = [set(part.tolist()) for part in np.split(x[:, 1], np.flatnonzero(np.diff(x[:, 0])) + 1)]
        function = submodlib.SetCoverFunction(len(sets), sets, int(x[:, 1].max()) + 1)
    elif objective == "features":
        from submodlib_cpp import FeatureBased

        function = submodlib.FeatureBasedFunction(n, x, x.shape[1], False, mode=FeatureBased.squareRoot)
    elif objective == "graph_cut":
        function = submodlib.GraphCutFunction(n, "dense", 0.5, separate_rep=False, ggsijs=similarity(objective, x))
    elif objective == "log_det":
        function = submodlib.LogDeterminantFunction(n, "dense", 1, sijs=similarity(objective, x))
    elif objective == "diversity":
        function = submodlib.DisparitySumFunction(n, "dense", sijs=similarity(objective, x))
    else:
        function = submodlib.FacilityLocationFunction(n, "dense", separate_rep=False, sijs=similarity(objective, x))
    return [item for item, _ in function.maximize(K, optimizer=optimizer, show_progress=False)]


def value(objective, x, picks):
    if objective == "set_cover":
        return len(np.unique(x[np.isin(x[:, 0] - 1, picks), 1]))
    x = x.astype(np.float64)
    picked = x[picks]
    if objective == "features":
        return np.sqrt(picked.sum(0)).sum()
    if objective == "cosine":
        return np.maximum((unit(picked) @ unit(x).T).max(0), 0).sum()
    if objective == "diversity":
        return np.triu(np.sqrt(squared(picked, picked)), 1).sum()
    if objective == "log_det":
        return np.linalg.slogdet(np.exp(-0.5 * squared(picked, picked) / WIDTH**2) + np.eye(len(picks)))[1]
    s = max(squared(part, x).max() for part in np.array_split(x, 40)) - squared(picked, x)
    return s.sum() - 0.5 * s[:, picks].sum() if objective == "graph_cut" else s.max(0).sum()


def main(peer, objective, data, setting):
    if peer == "value":
        return [float(value(objective, np.load(data), picks)) for picks in json.loads(setting)]
    library = __import__(peer)
    began = time.perf_counter()
    picks = (run_apricot if peer == "apricot" else run_submodlib)(library, objective, np.load(data), setting)
    peak = peak_megabytes()
    return {"picks": [int(item) for item in picks], "withoutImports": time.perf_counter() - began, "megabytes": peak}


print(json.dumps(main(*sys.argv[1:])))
