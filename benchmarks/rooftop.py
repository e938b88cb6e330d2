"""Accuracy, speed and memory of the rooftop study."""

from dataclasses import replace

from analytics.io import read_reference
from analytics.rooftop import RooftopOptions, estimate_rooftop
from analytics.samples import simulate_roof
from benchmarks.data import DATA, mast
from benchmarks.timing import in_fresh_process, report, seconds

FACTORS = (1.28, 2.34, 3.5)


def roof_like_mast(**options):
    """The study of the mast's 40 m cup at 0.3 of its speed."""
    measured = mast()
    channels = tuple(measured.named(name) for name in ("Spd40mN", "Dir38mS"))
    roof = replace(measured, values=measured.values[["Spd40mN", "Dir38mS"]] * [0.3, 1], channels=channels)
    reference = read_reference(sorted((DATA / "mast").glob("merra2-*")))
    return estimate_rooftop(roof, RooftopOptions(factors=FACTORS, **options), reference=reference)


def timed():
    roof, results = simulate_roof(10, 9), []
    (whole,) = seconds(lambda: results.append(estimate_rooftop(roof.measurements, reference=roof.reference)), repeats=1)
    other = RooftopOptions(facade=100, case="C3", price=0.4)
    return whole, *seconds(lambda: results[0].revised(other).to_dict())


def run():
    (whole, again), memory = in_fresh_process("benchmarks.rooftop", "timed")
    yield report(
        "Rooftop study, 1 year against 10 years × 9 nodes",
        f"{whole:.1f} s, {memory:.2f} GB",
        "20 s, 1.5 GB",
        whole < 20 and memory < 1.5,
    )
    yield report("Another facade, curve and price", f"{1000 * again:.0f} ms", "300 ms", again < 0.3)


if __name__ == "__main__":
    for split in ("weeks", "random"):
        result = roof_like_mast(split=split)
        print(f"\n| Facade ({split}) | Hours in range | Simple | Directional | Seasonal | Combined | Linear |")
        print("|---" * 7 + "|")
        for bearing in range(0, 360, 45):
            facing = result.revised(replace(result.options, facade=bearing))
            errors = (f"**{e:.1f}**" if m == facing.method else f"{e:.1f}" for m, e in facing.chosen.errors.items())
            print("| {}° | {:.1%}, {:.1%} | {} |".format(bearing, *facing.hours_in_range(), " | ".join(errors)))
