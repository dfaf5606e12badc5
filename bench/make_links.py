#!/usr/bin/env python3
"""Writes a synthetic campaign whose statistics are known, with them in truth.json. Needs NumPy.

Each link is a transmitter at a random place, and one array. It has a direct path, a diffuse tail of plane waves, and on
request specular paths in Saleh-Valenzuela clusters or in two polarisations. Amplitudes fall as 1 / f.
"""
import argparse
import json
from pathlib import Path

import numpy as np

C = 299_792_458.0
WAVES = 1500
CLUSTERS = {"count": 4, "clustersPerNs": 0.05, "pathsPerNs": 0.15, "clusterDecayNs": 45, "pathDecayNs": 10, "spreadDeg": 5}


def options() -> argparse.Namespace:
    p = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    p.add_argument("out", type=Path)
    p.add_argument("--seed", type=int, default=1)
    p.add_argument("--links", type=int, default=20)
    p.add_argument("--grid", type=int, nargs=3, default=[1, 4, 4], help="positions along x, y and z, 0.45 wavelengths apart")
    p.add_argument("--centre-hz", type=float, nargs="+", default=[3.5e9], help="several are given to the links in turn")
    p.add_argument("--width-hz", type=float, default=1e9)
    p.add_argument("--range-ns", type=float, default=400, help="one over the step between the tones")
    p.add_argument("--exponent", type=float, default=2.4)
    p.add_argument("--shadowing-db", type=float, default=3)
    p.add_argument("--correlation-m", type=float, default=0, help="of the shadowing")
    p.add_argument("--k-db", type=float, default=6, help="the direct path over the tail")
    p.add_argument("--decay-ns", type=float, default=20)
    p.add_argument("--noise-db", type=float, default=-35, help="in each tone, against the link's power")
    p.add_argument("--clusters", action="store_true", help="clusters of paths in place of the direct one")
    p.add_argument("--xpr-db", type=float, nargs=3, help="adds paths and VH: their ratio's mean and deviation, and the tail's")
    return p.parse_args()


def directions(rng: np.random.Generator, count: int) -> np.ndarray:
    v = rng.standard_normal((count, 3))
    return v / np.linalg.norm(v, axis=1, keepdims=True)


def gaussian(rng: np.random.Generator, *shape: int) -> np.ndarray:
    return (rng.standard_normal(shape) + 1j * rng.standard_normal(shape)) / np.sqrt(2)


def response(f: np.ndarray, offsets: np.ndarray, delay: np.ndarray, gain: np.ndarray, toward: np.ndarray) -> np.ndarray:
    """Plane waves at each position and tone."""
    late = delay - offsets @ toward.T / C
    turned, step = gain * np.exp(-2j * np.pi * f[0] * late), np.exp(-2j * np.pi * (f[1] - f[0]) * late)
    out = np.empty((len(offsets), len(f)), complex)
    for k in range(len(f)):
        out[:, k] = turned.sum(axis=1)
        turned *= step
    return out


def tail(o: argparse.Namespace, rng: np.random.Generator, first: float, power: float) -> tuple:
    excess = (np.arange(WAVES) + rng.random(WAVES)) / WAVES * 10 * o.decay_ns
    weight = np.exp(-excess / o.decay_ns)
    return first + excess * 1e-9, np.sqrt(power * weight / weight.sum()) * gaussian(rng, WAVES), directions(rng, WAVES)


def clusters(rng: np.random.Generator, first: float, power: float) -> tuple:
    """Their azimuths are a quarter turn apart, give or take 20 degrees. Each path's power is off its law by 2 dB rms."""
    c = CLUSTERS
    starts = np.cumsum([0, *rng.exponential(1 / c["clustersPerNs"], c["count"] - 1)])
    azimuths = rng.uniform(0, 360) + 360 / c["count"] * rng.permutation(c["count"]) + rng.uniform(-20, 20, c["count"])
    rows = []
    for start, azimuth, elevation in zip(starts, azimuths, rng.uniform(-20, 20, c["count"])):
        within = np.cumsum([0, *rng.exponential(1 / c["pathsPerNs"], 40)])
        for ns in within[within < 6 * c["pathDecayNs"]]:
            a, e = np.radians([azimuth, elevation] + rng.normal(0, c["spreadDeg"], 2))
            level = np.exp(-start / c["clusterDecayNs"] - ns / c["pathDecayNs"]) * 10 ** rng.normal(0, 0.2)
            rows.append([start + ns, level, np.cos(a) * np.cos(e), np.sin(a) * np.cos(e), np.sin(e)])
    ns, level, *toward = np.array(rows).T
    return first + ns * 1e-9, np.sqrt(power * level / level.sum()) * np.exp(2j * np.pi * rng.random(len(ns))), np.transpose(toward)


def main() -> None:
    o = options()
    rng = np.random.default_rng(o.seed)
    distance, bearing = np.exp(rng.uniform(np.log(2), np.log(30), o.links)), rng.uniform(0, 2 * np.pi, o.links)
    sites = distance[:, None] * np.column_stack([np.cos(bearing), np.sin(bearing), 0 * bearing])
    apart = np.linalg.norm(sites[:, None] - sites, axis=2)
    shadowing = np.linalg.cholesky(np.exp(-apart / (o.correlation_m or 1e-9))) @ rng.normal(0, o.shadowing_db, o.links)
    lattice = np.stack(np.meshgrid(*[np.arange(n) - (n - 1) / 2 for n in o.grid], indexing="ij"), -1).reshape(-1, 3)
    offsets = 0.45 * C / max(o.centre_hz) * lattice
    steady = 1 / (1 + 10 ** (-o.k_db / 10))

    for t, site in enumerate(sites):
        f = o.centre_hz[t % len(o.centre_hz)] + o.width_hz * np.linspace(-0.5, 0.5, int(o.width_hz * o.range_ns * 1e-9) + 1)
        scale = C / (4 * np.pi * f) * distance[t] ** (-o.exponent / 2) * 10 ** (-shadowing[t] / 20)
        first = distance[t] / C
        direct = np.array([first]), np.sqrt([steady + 0j]), site[None] / distance[t]
        paths = clusters(rng, first, steady) if o.clusters else direct
        channels = {"": [paths, tail(o, rng, first, 1 - steady)]}
        if o.xpr_db:
            ns = 8 + 7 * np.arange(8) + rng.uniform(-1, 1, 8)
            echoes = (first + ns * 1e-9, np.sqrt(0.5 * steady * np.exp(-ns / o.decay_ns)) + 0j, directions(rng, 8))
            leaks = [(delay, gain * 10 ** (-db / 20), toward) for (delay, gain, toward), db
                     in ((paths, 20), (echoes, rng.normal(*o.xpr_db[:2], 8)))]
            channels = {"VV": [*channels[""], echoes],
                        "VH": [*leaks, tail(o, rng, first, (1 - steady) * 10 ** (-o.xpr_db[2] / 10))]}
        for polarisation, parts in channels.items():
            h = sum(response(f, offsets, *part) for part in parts) + 10 ** (o.noise_db / 20) * gaussian(rng, len(offsets), len(f))
            (o.out / polarisation).mkdir(parents=True, exist_ok=True)
            np.savez(o.out / polarisation / f"tx{t + 1}.npz", sweeps=scale * h, hz=f)

    for kind, prefix, places in (("position", "", offsets), ("transmitter", "tx", sites)):
        (o.out / f"{kind}s.csv").write_text(f"{kind},x (m),y (m),z (m)\n" + "".join(
            f"{prefix}{n},{x:.6f},{y:.6f},{z:.6f}\n" for n, (x, y, z) in enumerate(places, 1)))
    (o.out / "links.csv").write_text("transmitter,sight\n" + "".join(f"tx{t + 1},{'N' * o.clusters}LOS\n" for t in range(o.links)))
    (o.out / "campaign.yaml").write_text(
        f"# Synthetic\nsweeps: {{ files: '{'{polarisation}/' * bool(o.xpr_db)}{{transmitter}}.npz', "
        "variable: sweeps, frequencies: hz, axis: 2 }\n"
        "positions: { file: positions.csv }\ntransmitters: { file: transmitters.csv }\nlinks: { file: links.csv }\n")

    c = CLUSTERS
    truth = {"closeIn.exponent": o.exponent, "closeIn.shadowingDb": o.shadowing_db, "floating.exponent": o.exponent,
             "floating.shadowingDb": o.shadowing_db, "abg.alpha": o.exponent, "abg.gamma": 2, "kDb.mean": o.k_db,
             "correlationDistanceM.sf": o.correlation_m, "clusters.count": c["count"],
             **{f"salehValenzuela.{key}": c[key] for key in ("clustersPerNs", "pathsPerNs", "clusterDecayNs", "pathDecayNs")},
             **dict(zip(("xprDb.mean", "xprDb.sd", "tailXprDb.mean"), o.xpr_db or []))}
    (o.out / "truth.json").write_text(json.dumps(truth, indent=2) + "\n")


if __name__ == "__main__":
    main()
