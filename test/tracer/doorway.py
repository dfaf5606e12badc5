"""Prints the field behind a doorway in a thick wall, over that of free space, by finite differences in two dimensions.

    doorway.py PERMITTIVITY CONDUCTIVITY vertical|horizontal

The wall is 16 cm thick, the doorway 90 cm wide, and the frequency 0.9 GHz. It shares nothing with the tracer.
"""
import json
import sys

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import splu

STEP, HZ, EDGE, ABSORBER = 0.01, 0.9e9, 2.2, 0.4
SOURCES = [(-1.495, 0.005), (-1.495, 0.805), (-1.195, 1.505)]
PLACES = [(1.505, round(y, 3)) for y in np.arange(-1.595, 1.7, 0.2)]
k, axis = 2 * np.pi * HZ / 299792458, np.arange(-EDGE, EDGE, STEP) + STEP / 2


def solve(eta, polarisation):
    stretch, between = (1 - 6j * (np.maximum(abs(at) - EDGE + ABSORBER, 0) / ABSORBER) ** 2 for at in (axis, axis[1:] - STEP / 2))
    slope, same = sparse.diags([-1, 1], [0, 1], shape=(len(axis) - 1, len(axis)), dtype=float) / STEP, sparse.eye(len(axis))
    along_x, along_y, mass = np.outer(1 / between, stretch), np.outer(stretch, 1 / between), np.outer(stretch, stretch)
    if polarisation == "vertical":
        mass = mass * eta
    else:
        along_x, along_y = 2 * along_x / (eta[1:] + eta[:-1]), 2 * along_y / (eta[:, 1:] + eta[:, :-1])
    operator = sparse.diags(k * k * mass.ravel())
    for gradient, weight in ((sparse.kron(slope, same), along_x), (sparse.kron(same, slope), along_y)):
        operator = operator - gradient.T @ sparse.diags(weight.ravel()) @ gradient
    cells = [[np.argmin(abs(axis - x)) * len(axis) + np.argmin(abs(axis - y)) for x, y in each] for each in (SOURCES, PLACES)]
    return splu(operator.tocsc()).solve(sparse.eye(mass.size, format="csc", dtype=complex)[:, cells[0]].toarray())[cells[1]].T


wall = float(sys.argv[1]) - 1j * float(sys.argv[2]) / (2 * np.pi * HZ * 8.854e-12)
eta = np.where((abs(axis[:, None]) < 0.08) & (abs(axis) > 0.45), wall, 1 + 0j)
ratio = solve(eta, sys.argv[3]) / solve(np.ones_like(eta), "vertical")
print(json.dumps({"sources": SOURCES, "places": PLACES, "fields": np.stack([ratio.real, ratio.imag], -1).round(3).tolist()}))
