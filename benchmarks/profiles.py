"""Speed and memory of the profile study."""

import numpy as np
from scipy import fft
from scipy.interpolate import Akima1DInterpolator

from analytics.io import read_measurements
from analytics.profiles import ProfileOptions, cluster_profiles
from analytics.profiles.clustering.shape_distance import ShapeDistance
from analytics.samples import simulate_lidar
from benchmarks.data import DATA
from benchmarks.timing import in_fresh_process, report, seconds


def normalised_curves(heights, speeds):
    """Return each profile as 512 z-normalised points, worked out directly."""
    curves = Akima1DInterpolator(heights, speeds, axis=1)(np.linspace(heights[0], heights[-1], 512))
    return (curves - curves.mean(axis=1, keepdims=True)) / curves.std(axis=1, keepdims=True)


def fft_distances(curves):
    """Return the condensed shape-based distances, by one batch of FFTs for each curve against all later ones."""
    spectra = fft.rfft(curves, 1024)
    rows = [fft.irfft(spectra[row] * spectra[row + 1 :].conj()).max(axis=1) for row in range(len(curves) - 1)]
    return 1 - np.concatenate(rows) / 512


def year():
    """Return the seconds that the study takes on a year of a simulated lidar."""
    measurements = simulate_lidar(365).measurements
    return seconds(lambda: cluster_profiles(measurements).to_dict(), repeats=1)[0]


def run():
    path = DATA / "lidar" / "pcwg-1.dat.gz"
    result = cluster_profiles(read_measurements(path))
    curves = result.clustering.curves
    trees = result.clustering.trees
    direct = normalised_curves(result.profiles.heights, result.profiles.speeds)

    def ours():
        distance = ShapeDistance(curves.basis)
        return np.concatenate([distance.condensed(curves.shapes[tree.rows]) for tree in trees])

    def peer():
        return np.concatenate([fft_distances(direct[tree.rows]) for tree in trees])

    our_seconds, peer_seconds = seconds(ours, peer, repeats=1)
    speedup = peer_seconds / our_seconds
    yield report("Shape distances of pcwg-1 against batched scipy.fft", f"{speedup:.0f}×", "10×", speedup >= 10)
    error = np.abs(ours() - peer())
    usual = np.quantile(error, 0.999)
    worst = error.max()
    yield report(
        "Their difference: 99.9% of pairs, all",
        f"{usual:.0e}, {worst:.0e}",
        "1e-5, 1e-3",
        usual < 1e-5 and worst < 1e-3,
    )
    whole, again = seconds(
        lambda: cluster_profiles(read_measurements(path)).to_dict(),
        lambda: result.revised(ProfileOptions(clusters=5)).to_dict(),
    )
    yield report("Profile study of pcwg-1, with reading", f"{whole:.1f} s", "3 s", whole < 3)
    yield report("Another number of clusters", f"{1000 * again:.0f} ms", "300 ms", again < 0.3)
    took, memory = in_fresh_process("benchmarks.profiles", "year")
    yield report("Profile study, 1 year", f"{took:.1f} s, {memory:.2f} GB", "30 s, 2 GB", took < 30 and memory < 2)
