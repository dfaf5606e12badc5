"""Fits exp(-x / T) + noise to two measured campaigns with SciPy, sharing no code with scatterflow.

Usage: tail_scipy.py FOLDER, the corpus's folder of measured campaigns. test/corpus/robust.test.ts holds the results.
"""
import sys

import numpy as np
from scipy.io import loadmat
from scipy.optimize import minimize
from scipy.stats import gamma


def profile_of(sweeps):
    """The mean Hann-tapered power profile of sweeps, one a row."""
    taper = np.sin(np.pi * (np.arange(sweeps.shape[1]) + 0.5) / sweeps.shape[1]) ** 2
    return np.mean(abs(np.fft.ifft(sweeps * taper)) ** 2, axis=0)


def fit(x, power):
    """The model of the greatest Gamma likelihood, and its decay time."""
    def model(p, at):
        return np.exp(p[0] - at / p[1]) + np.exp(p[2])

    start = [np.log(power[:20].mean()), x[-1] / 7, np.log(power[-20:].mean())]
    best = minimize(lambda p: np.sum(power / model(p, x) + np.log(model(p, x))), start, method="Nelder-Mead").x
    return lambda at: model(best, at), best[1]


def report(name, power, bin_ns, arrival_ns, window_ns, looks):
    x = np.arange(len(power)) * bin_ns - arrival_ns
    inside = (x > window_ns[0]) & (x < window_ns[1])
    model, whole = fit(x[inside], power[inside])
    # A bin holds a path if fading raises it so far less than once in 20.
    for _ in range(30):
        kept = inside & (power < model(x) * gamma.ppf(0.95, looks) / looks)
        model, between = fit(x[kept], power[kept])
    print(f"{name}: {whole:.1f} ns over all bins, {between:.1f} ns over the {kept.sum()} of {inside.sum()} between the paths")


responses = loadmat(f"{sys.argv[1]}/factory-cir/cir_m_test_35G1G_1_1.mat")["cir_m_test_35G1G_1_1"].T
report("factory-cir", profile_of(np.fft.fft(responses)), 1.6, 8.4, (15, 450), 46)
sweeps = loadmat(f"{sys.argv[1]}/indoor-60ghz/CTF.mat")["CTF_mat"].reshape(16, -1)
report("indoor-60ghz", profile_of(sweeps), 100 / 1001, 8.3, (2.5, 88), 16)
