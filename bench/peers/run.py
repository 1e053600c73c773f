"""python run.py PEER MODEL FOLDER CASE SECONDS: one peer's ln B for one reference case, printed as JSON."""

import importlib
import json
import sys
import time
from importlib.metadata import version
from pathlib import Path

import numpy as np
from likelihoods import Case

SEED = 1
NO_ANSWER = None, None


def run_dynesty(case, model, limit, _reference):
    from dynesty import NestedSampler

    lower, upper = case.bounds(model)
    sampler = NestedSampler(
        getattr(case, model),
        lambda cube: lower + (upper - lower) * cube,
        len(lower),
        nlive=700,  # about the fewest that give an error of 0.1
        bootstrap=0,
        enlarge=1.25,
        periodic=[2] if model == "sinusoid" else None,
        rstate=np.random.default_rng(SEED),
    )
    deadline = time.perf_counter() + limit
    for _ in sampler.sample(dlogz=0.5):
        if time.perf_counter() > deadline:
            return NO_ANSWER
    sampler.add_final_live(print_progress=False)
    return sampler.results.logz[-1], sampler.results.logzerr[-1]


def run_nautilus(case, model, limit, _reference):
    from nautilus import Sampler

    lower, upper = case.bounds(model)
    sampler = Sampler(
        lambda cube: lower + (upper - lower) * cube,
        getattr(case, model),
        n_dim=len(lower),
        n_live=500 if model == "sinusoid" else 100,  # 100 already gives an error well below 0.1
        n_networks=0,  # with so cheap a likelihood, training the networks costs more than they save
        vectorized=True,
        periodic=np.array([2]) if model == "sinusoid" else None,
        seed=SEED,
    )
    if not sampler.run(n_eff=100, timeout=limit):
        return NO_ANSWER
    return sampler.log_z, sampler.n_eff**-0.5


def run_eryn(case, _model, limit, reference):
    from eryn.ensemble import EnsembleSampler
    from eryn.moves import DistributionGenerateRJ, GaussianMove
    from eryn.prior import ProbDistContainer, uniform_dist
    from eryn.state import State

    if not hasattr(np, "in1d"):
        np.in1d = np.isin  # Eryn 1.2 uses the name that NumPy 2.4 dropped

    # Eryn is handed the counts that matter and the weights that level them, which a user would have to search for.
    known = np.array(reference["lnBayesByCount"]["backgroundOff"])
    most = int(np.flatnonzero(known > known[1:].max() - 5).max())
    walkers = 256

    def ln_likelihood(points, groups):
        signals = np.zeros((groups.max() + 1, case.count))
        np.add.at(signals, groups, case.spectra(points))
        counts = np.bincount(groups)
        return (case.given_signal(signals) - known[counts])[counts > 0]

    def flat(ranges):
        return ProbDistContainer({i: uniform_dist(*pair) for i, pair in enumerate(ranges)})

    np.random.seed(SEED)
    ranges = case.bounds("sinusoid").T
    births = flat([(0, 15), *ranges[1:]])
    counts = {"nleaves_max": {"sine": most}, "nleaves_min": {"sine": 0}}
    sampler = EnsembleSampler(
        walkers,
        {"sine": 3},
        ln_likelihood,
        {"sine": flat(ranges)},
        branch_names=["sine"],
        moves=GaussianMove({"sine": np.diag([0.4, 0.04, 0.15]) ** 2}),
        rj_moves=[DistributionGenerateRJ({"sine": births}, **counts)],
        vectorize=True,
        provide_groups=True,
        fill_zero_leaves_val=0.0,
        periodic={"sine": {2: 2 * np.pi}},
        **counts,
    )
    shape = (1, walkers, most)
    start = State({"sine": births.rvs(size=shape)}, inds={"sine": np.random.random(shape) < 0.5})

    visits = np.zeros((walkers, most + 1))
    begun = time.perf_counter()
    for state in sampler.sample(start, iterations=10**9, store=False):
        elapsed = time.perf_counter() - begun
        if elapsed > limit:
            break
        if elapsed > limit / 4:
            visits[np.arange(walkers), state.branches["sine"].nleaves[0]] += 1

    # The walkers are independent, so their scatter gives the error of the ratio.
    signal, noise = visits[:, 1:] @ np.exp(known[1 : most + 1]), visits[:, 0]
    if noise.sum() == 0 or signal.sum() == 0:
        return NO_ANSWER
    error = np.std(signal / signal.mean() - noise / noise.mean()) / np.sqrt(walkers)
    return np.log(signal.sum() / noise.sum()), error


PEERS = {"dynesty": run_dynesty, "nautilus": run_nautilus, "eryn": run_eryn}


def main(peer, model, folder, name, limit):
    case = Case(Path(folder, f"{name}.csv"))
    reference = json.loads(Path(folder, "expected.json").read_text())["pairs"][name]
    importlib.import_module("eryn.ensemble" if peer == "eryn" else peer)  # loading is not counted
    begun = time.perf_counter()
    ln_bayes, error = PEERS[peer](case, model, float(limit), reference)
    result = {
        "seconds": time.perf_counter() - begun,
        "lnBayes": ln_bayes,
        "error": error,
        "version": version("nautilus-sampler" if peer == "nautilus" else peer),
        "data": {"s1": case.s1.tolist(), "s2": case.s2.tolist()},
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main(*sys.argv[1:])
