"""Accuracy, speed and memory of the rooftop study."""

from dataclasses import replace

from analytics.io import read_reference
from analytics.rooftop import RooftopOptions, estimate_rooftop
from analytics.rooftop.energy.validation import share_of_hours_in_range
from analytics.samples import simulate_roof
from benchmarks.data import DATA, mast
from benchmarks.timing import in_fresh_process, report, seconds

#: The edge factors of the ROSEO paper's roof.
FACTORS = (1.28, 2.34, 3.5)


def roof_like_mast(**options):
    """The study of the mast's 40 m cup at 0.3 of its speed."""
    measured = mast()
    channels = tuple(measured.named(name) for name in ("Spd40mN", "Dir38mS"))
    roof = replace(measured, values=measured.values[["Spd40mN", "Dir38mS"]] * [0.3, 1], channels=channels)
    reference = read_reference(sorted((DATA / "mast").glob("merra2-*")))
    return estimate_rooftop(roof, RooftopOptions(factors=FACTORS, **options), reference=reference)


def timed():
    """The seconds that the whole study takes, and those for another facade, curve and price."""
    roof = simulate_roof(10, 9)
    results = []
    (study_seconds,) = seconds(
        lambda: results.append(estimate_rooftop(roof.measurements, reference=roof.reference)), repeats=1
    )
    other = RooftopOptions(facade=100, case="C3", price=0.4)
    (revision_seconds,) = seconds(lambda: results[0].revised(other).to_dict())
    return study_seconds, revision_seconds


def run():
    (study_seconds, revision_seconds), memory = in_fresh_process("benchmarks.rooftop", "timed")
    yield report(
        "Rooftop study, 1 year against 10 years × 9 nodes",
        f"{study_seconds:.1f} s, {memory:.2f} GB",
        "20 s, 1.5 GB",
        study_seconds < 20 and memory < 1.5,
    )
    yield report(
        "Another facade, curve and price", f"{1000 * revision_seconds:.0f} ms", "300 ms", revision_seconds < 0.3
    )


def print_errors_by_facade(split):
    """A Markdown table of each calibration's held-out error for eight facades, with the chosen one in bold."""
    result = roof_like_mast(split=split)
    print(f"\n| Facade ({split}) | Hours in range | Simple | Directional | Seasonal | Combined | Linear |")
    print("|---" * 7 + "|")
    for bearing in range(0, 360, 45):
        facade = result.revised(replace(result.options, facade=bearing)).assessment
        measured, predicted = share_of_hours_in_range(result.model, facade)
        cells = [f"{bearing}°", f"{measured:.1%}, {predicted:.1%}"]
        for method, error in facade.errors.items():
            cells.append(f"**{error:.1f}**" if method == facade.method else f"{error:.1f}")
        print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    print_errors_by_facade("weeks")
    print_errors_by_facade("random")
