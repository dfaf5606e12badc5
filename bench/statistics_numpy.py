#!/usr/bin/env python3
"""The statistics of docs/statistics.md in plain NumPy, as JSON. The tests hold the product to it.

    statistics_numpy.py mimo FILE.npz                     of a full-wave room's grid
    statistics_numpy.py links CAMPAIGN [--bands N]        of a campaign of make_links.py that has next to no noise
    statistics_numpy.py paths RESULTS.json                of the paths and clusters that a run has listed
"""
import argparse
import itertools
import json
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


def paths(file: Path) -> dict:
    def spreads(some: list) -> list:
        ns, db, *angles = (np.array([path[key] for path in some]) for key in ("delayNs", "gainDb", "azimuthDeg", "elevationDeg"))
        resultants = [abs(np.average(np.exp(1j * np.radians(each)), weights=10 ** (db / 10))) for each in angles]
        return [np.sqrt(np.cov(ns, aweights=10 ** (db / 10), ddof=0)), *np.degrees(np.sqrt(-2 * np.log(resultants)))]

    def start(some: list) -> float:
        return min(path["delayNs"] for path in some if path["gainDb"] >= max(each["gainDb"] for each in some) - 15)

    rows = json.loads(file.read_text())["statistics"]["links"]
    clusters = [[[path for path in row["paths"] if path.get("cluster") == c]
                 for c in sorted({path.get("cluster") for path in row["paths"]} - {None})] for row in rows]
    lg = np.log10([spreads(row["paths"]) for row in rows])
    within = np.mean([np.mean([spreads(some) for some in own if len(some) > 1], axis=0) for own in clusters], axis=0)
    return {"lgAsa.mean": lg[:, 1].mean(), "lgAsa.sd": lg[:, 1].std(ddof=1),
            "lgZsa.mean": lg[:, 2].mean(), "lgZsa.sd": lg[:, 2].std(ddof=1),
            "correlation.zsa-asa": np.corrcoef(lg[:, 1], lg[:, 2])[0, 1], "clusters.count": np.mean([len(own) for own in clusters]),
            **dict(zip(("clusters.dsNs", "clusters.asaDeg", "clusters.zsaDeg"), within)),
            "salehValenzuela.clustersPerNs": 1 / np.concatenate([np.diff(sorted(map(start, own))) for own in clusters]).mean()}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kind", choices=("mimo", "links", "paths"))
    parser.add_argument("path", type=Path)
    parser.add_argument("--bands", type=int, default=0)
    o = parser.parse_args()
    if o.kind == "mimo":
        room = np.load(o.path)
        result = mimo(room["s21"][:, np.char.startswith(room["names"], "grid/")].astype(complex))
    else:
        result = links(o.path, o.bands) if o.kind == "links" else paths(o.path)
    print(json.dumps(result))
