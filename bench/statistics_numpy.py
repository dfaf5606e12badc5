#!/usr/bin/env python3
"""The statistics of docs/statistics.md in plain NumPy, as JSON. The tests hold the product to it.

    statistics_numpy.py mimo FILE.npz                     of a full-wave room's grid
    statistics_numpy.py links CAMPAIGN [--bands N]        of a campaign of make_links.py that has next to no noise
    statistics_numpy.py paths RESULTS.json                of the paths and clusters that a run has listed
    statistics_numpy.py cross-polar RESULTS.json          of the ratios that a run has listed
"""
import argparse
import itertools
import json
import math
from pathlib import Path

import numpy as np

C = 299_792_458.0
UNDER_PEAK = 1e-3


def mimo(h: np.ndarray, snr: float = 10) -> dict:
    """h is user, antenna, tone."""
    users, antennas, _ = h.shape
    h = (h / np.sqrt(np.mean(abs(h) ** 2, axis=(1, 2), keepdims=True))).T
    g = h.conj().swapaxes(1, 2) @ h / antennas
    own, values = np.einsum("tkk->tk", g).real, np.linalg.eigvalsh(g)
    figures = {"capacity": np.log2(1 + snr * values).sum(1),
               "matchedFilter": np.log2(1 + snr * own ** 2 / (snr * ((abs(g) ** 2).sum(2) - own ** 2) + own)).sum(1),
               "userCorrelation": (abs(g) / np.sqrt(own[:, :, None] * own[:, None]))[:, ~np.eye(users, dtype=bool)].mean(1)}
    if users <= antennas:
        figures["zeroForcing"] = np.log2(1 + snr / np.einsum("tkk->tk", np.linalg.inv(g)).real).sum(1)
        figures["conditionDb"] = 10 * np.log10(values[:, -1] / values[:, 0])
    out = {key: dict(zip(("mean", "p10", "p50", "p90"), (v.mean(), *np.percentile(v, [10, 50, 90])))) for key, v in figures.items()}
    return {**out, "hardening": np.mean(own.var(0) / own.mean(0) ** 2)}


def k_db(power: np.ndarray) -> float:
    steady = np.sqrt(power.mean() ** 2 - power.var())
    return 10 * np.log10(steady / (power.mean() - steady))


def link(h: np.ndarray, f: np.ndarray) -> dict:
    n, power = len(f), abs(h) ** 2
    profile = np.roll(np.mean(abs(np.fft.ifft(h * np.sin(np.pi * (np.arange(n) + 0.5) / n) ** 2)) ** 2, axis=0), 8)
    kept = np.where(profile >= UNDER_PEAK * profile.max(), profile, 0)
    variance = np.cov(np.arange(n), aweights=kept, ddof=0) - 1 / 3
    trends = (f / np.exp(np.log(f).mean())) ** np.linspace(-6, 6, 1201)[:, None]
    trend = trends[np.argmin((power.mean(0) / trends).sum(1))]
    return {"pathLossDb": -10 * np.log10(power.mean()), "delaySpreadNs": 1e9 * np.sqrt(variance) / (n * (f[1] - f[0])),
            "rawKFactorDb": k_db(power), "kFactorDb": k_db(power / trend),
            "ghz": np.sqrt(f[0] * f[-1]) / 1e9, "middle": f.mean() / 1e9}


def fit(y: np.ndarray, *columns: np.ndarray) -> tuple:
    x = np.column_stack(np.broadcast_arrays(*columns))
    b = np.linalg.lstsq(x, y, rcond=None)[0]
    return *b, np.sqrt(np.sum((y - x @ b) ** 2) / (len(y) - len(b)))


def correlation_distance(values: np.ndarray, apart: np.ndarray) -> float:
    """By restricted likelihood: that of the differences between the links."""
    contrasts = np.diff(np.eye(len(values)), axis=0)

    def cost(metres: float) -> float:
        cov, d = contrasts @ (0.99 * np.exp(-apart / metres) + 0.01 * np.eye(len(values))) @ contrasts.T, contrasts @ values
        return np.linalg.slogdet(cov)[1] + len(d) * np.log(d @ np.linalg.solve(cov, d))

    return min(np.geomspace(0.1, 300, 800), key=cost)


def over_frequency(rows: list, x: np.ndarray) -> dict:
    """One regression over every link in every band."""
    loss, spread, ghz, middle = (np.array([row[key] for row in rows]) for key in ("pathLossDb", "delaySpreadNs", "ghz", "middle"))
    exponent, product, _ = fit(loss - 20 * np.log10(4e9 * np.pi * ghz / C), x, x * (ghz / ghz.mean() - 1))
    return {**dict(zip(("abg.alpha", "abg.betaDb", "abg.gamma"), fit(loss, x, 1, 10 * np.log10(ghz)))),
            "closeInByFrequency.exponent": exponent, "closeInByFrequency.slope": product / exponent,
            "lgDs.frequencySlope": fit(np.log10(spread), np.log10(1 + middle), 1)[0]}


def links(root: Path, bands: int) -> dict:
    sites = np.loadtxt(root / "transmitters.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
    files = [(each["sweeps"], each["hz"]) for each in (np.load(root / f"tx{t + 1}.npz") for t in range(len(sites)))]
    rows, x = [link(*each) for each in files], 10 * np.log10(np.linalg.norm(sites, axis=1))
    loss, spread, k, ghz = (np.array([row[key] for row in rows]) for key in ("pathLossDb", "delaySpreadNs", "kFactorDb", "ghz"))
    if np.ptp(ghz) > 0:
        return {"statistics": over_frequency(rows, x)}
    floating = fit(loss, x, 1)
    out = {**dict(zip(("closeIn.exponent", "closeIn.shadowingDb"), fit(loss - 20 * np.log10(4e9 * np.pi * ghz / C), x))),
           **dict(zip(("floating.exponent", "floating.interceptDb", "floating.shadowingDb"), floating))}
    large = {"ds": np.log10(1e-9 * spread), "sf": floating[0] * x + floating[1] - loss, "k": k}
    for name, key in (("ds", "lgDs"), ("k", "kDb")):
        out |= {f"{key}.mean": large[name].mean(), f"{key}.sd": large[name].std(ddof=1)}
    out |= {f"correlation.{a}-{b}": np.corrcoef(large[a], large[b])[0, 1] for a, b in itertools.combinations(large, 2)}
    out["correlationDistanceM.sf"] = correlation_distance(large["sf"], np.linalg.norm(sites[:, None] - sites, axis=2))
    if bands:
        n = len(files[0][1])
        firsts = np.floor(np.linspace(0, n - n // bands, bands) + 0.5).astype(int)
        parts = [link(h[:, a:a + n // bands], f[a:a + n // bands]) for h, f in files for a in firsts]
        out |= over_frequency(parts, np.repeat(x, bands))
    h = np.array([each for each, _ in files])
    listed = [{key: value for key, value in row.items() if key not in ("ghz", "middle")} for row in rows]
    return {"links": listed, "statistics": out, "mimo": mimo(h), "fourAntennas": mimo(h[:, :4])}


def fall(groups: list) -> tuple:
    """One slope through groups of (ns, dB), each with a level of its own: in dB per ns, and the scatter about it."""
    ns, db = np.concatenate(groups, axis=1)
    slope, *_, scatter = fit(db, ns, *np.repeat(np.eye(len(groups)), [each.shape[1] for each in groups], axis=1))
    return -slope, scatter


def saleh_valenzuela(by_link: list) -> dict:
    """Of links without a direct path. A cluster starts within 15 dB of its peak, and ends 6 dB over the weakest path."""
    def level(cluster: np.ndarray, per_ns: float) -> float:
        return np.mean(cluster[1] + per_ns * (cluster[0] - cluster[0, 0]))

    arrays = [[np.array([[path["delayNs"], path["gainDb"]] for path in some]).T for some in own] for own in by_link]
    whole = [[c[:, np.argmax(c[1] >= c[1].max() - 15):] for c in own] for own in arrays]
    rough = fall(sum(whole, []))[0]
    windows = [[np.clip((level(c, rough) - np.hstack(own)[1].min() - 6) / rough, 0, np.ptp(c[0])) for c in own] for own in whole]
    seen = [[c[:, c[0] - c[0, 0] <= ns] for c, ns in zip(*pair)] for pair in zip(whole, windows)]
    within = fall(sum(seen, []))[0]
    starts = [np.array([[c[0, 0], level(c, within)] for c in own]).T for own in seen]
    between, shadowing = fall(starts)
    rates = {"clustersPerNs": 1 / np.concatenate([np.diff(np.sort(own[0])) for own in starts]).mean(),
             "pathsPerNs": sum(c.shape[1] - 1 for c in sum(seen, [])) / sum(sum(windows, [])),
             "clusterDecayNs": 10 / np.log(10) / between, "pathDecayNs": 10 / np.log(10) / within}
    return {"clusters.shadowingDb": shadowing, **{f"salehValenzuela.{key}": value for key, value in rates.items()}}


def paths(file: Path) -> dict:
    def spreads(some: list) -> list:
        ns, db, *angles = (np.array([path[key] for path in some]) for key in ("delayNs", "gainDb", "azimuthDeg", "elevationDeg"))
        resultants = [abs(np.average(np.exp(1j * np.radians(each)), weights=10 ** (db / 10))) for each in angles]
        return [np.sqrt(np.cov(ns, aweights=10 ** (db / 10), ddof=0)), *np.degrees(np.sqrt(-2 * np.log(resultants)))]

    rows = json.loads(file.read_text())["statistics"]["links"]
    clusters = [[[path for path in row["paths"] if path.get("cluster") == c]
                 for c in sorted({path.get("cluster") for path in row["paths"]} - {None})] for row in rows]
    _, asa, zsa = np.log10([spreads(row["paths"]) for row in rows]).T
    ds = np.log10([row["delaySpreadNs"] for row in rows])
    within = np.mean([np.mean([spreads(some) for some in own if len(some) > 1], axis=0) for own in clusters], axis=0)
    return {"lgAsa.mean": asa.mean(), "lgAsa.sd": asa.std(ddof=1), "lgZsa.mean": zsa.mean(), "lgZsa.sd": zsa.std(ddof=1),
            **{f"correlation.{name}": np.corrcoef(*pair)[0, 1]
               for name, pair in (("zsa-asa", (zsa, asa)), ("asa-ds", (asa, ds)), ("zsa-ds", (zsa, ds)))},
            "clusters.count": np.mean([len(own) for own in clusters]),
            "clusters.paths": np.mean([np.mean([len(some) for some in own]) for own in clusters]),
            **dict(zip(("clusters.dsNs", "clusters.asaDeg", "clusters.zsaDeg"), within)), **saleh_valenzuela(clusters)}


def cross_polar(file: Path) -> dict:
    """The likeliest normal distribution of ratios of which some are lower bounds, by a search over a grid."""
    rows = json.loads(file.read_text())["crossPolar"][0]["links"]
    ratio, is_bound = (np.array([path[key] for row in rows for path in row["paths"]]) for key in ("ratioDb", "isBound"))
    mean, sd = (each.ravel() for each in np.meshgrid(np.arange(5, 15, 0.05), np.arange(2, 8, 0.05)))
    z = (ratio[:, None] - mean) / sd
    above = np.vectorize(math.erfc)(z[is_bound] / np.sqrt(2))
    best = np.argmax(np.log(above).sum(0) - (z[~is_bound] ** 2 / 2 + np.log(sd)).sum(0))
    return {"xprDb.mean": mean[best], "xprDb.sd": sd[best] * np.sqrt(len(ratio) / (len(ratio) - 1)),
            "tailXprDb.mean": np.mean([row["tailDb"]["value"] for row in rows])}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kind", choices=("mimo", "links", "paths", "cross-polar"))
    parser.add_argument("path", type=Path)
    parser.add_argument("--bands", type=int, default=0)
    o = parser.parse_args()
    if o.kind == "mimo":
        room = np.load(o.path)
        result = mimo(room["s21"][:, np.char.startswith(room["names"], "grid/")].astype(complex))
    elif o.kind == "links":
        result = links(o.path, o.bands)
    else:
        result = (paths if o.kind == "paths" else cross_polar)(o.path)
    print(json.dumps(result))
