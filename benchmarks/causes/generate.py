"""Write simulated farms with known faults: a real mast's wind through FLORIS's wakes, read by noisy sensors.

FLORIS is no dependency of the product, so this runs in an environment of its own, from the project's root:

    python -m venv floris-env
    floris-env/bin/pip install floris==4.7 pyarrow
    floris-env/bin/python -m benchmarks.causes.generate ../shared/data farms/tuning 0 11
    floris-env/bin/python -m benchmarks.causes.generate ../shared/data farms/scoring 100 119

Each seed gives a folder with scada.parquet, layout.csv and truth.json, laid out like floris-farm in the public data.
Choose constants on the first set only, and keep the second for ``benchmarks.causes.score``.
"""

import argparse
import json
import time
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.causes.events import draw_events, draw_north_errors
from benchmarks.causes.plants import draw_plant
from benchmarks.causes.readings import draw_character, simulate_scada
from benchmarks.causes.winds import MASTS, draw_wind

#: The kinds of fault that cost energy.
COSTLY = ("vane", "power")


def write_farm(seed, data_folder, folder):
    """Write the farm of one seed, and return its description."""
    random = np.random.default_rng(seed)
    mast = list(MASTS)[seed % len(MASTS)]
    wind = draw_wind(random, data_folder, mast)
    plant = draw_plant(random)
    character = draw_character(random)
    north_errors = draw_north_errors(random, len(plant.names))
    events = draw_events(random, len(plant.names), wind)
    scada, lost_mwh = simulate_scada(random, plant, character, wind, events, north_errors)

    description = {
        "seed": seed,
        "wind": mast,
        "turbines": len(plant.names),
        "turbine_type": plant.turbine["turbine_type"],
        "pattern": plant.pattern,
        "spacing_diameters": round(plant.spacing, 1),
        **asdict(character),
    }
    truth = {
        "simulated": description,
        "north_error_at_start": dict(zip(plant.names, north_errors.tolist(), strict=True)),
        "faults": [_as_truth(event, plant.names, lost_mwh) for event in events],
    }
    folder.mkdir(parents=True, exist_ok=True)
    scada.to_parquet(folder / "scada.parquet", index=False)
    _layout(plant).to_csv(folder / "layout.csv", index=False)
    (folder / "truth.json").write_text(json.dumps(truth, indent=1))
    return description


def _as_truth(event, names, lost_mwh):
    entry = {
        "turbine": names[event.turbine],
        "kind": event.kind,
        "start": f"{event.start:%Y-%m-%d}",
        "size": event.size,
    }
    if event.kind in COSTLY:
        entry["lost_mwh"] = round(lost_mwh[event.turbine], 1)
    if event.kind == "curtailed":
        entry["cap_percent"] = event.cap_percent
    return entry


def _layout(plant):
    return pd.DataFrame(
        {
            "Turbine": plant.names,
            "x": plant.positions[:, 0],
            "y": plant.positions[:, 1],
            "Hub height (m)": plant.turbine["hub_height"],
            "Rotor diameter (m)": plant.turbine["rotor_diameter"],
            "Rated power (kW)": plant.rated_kw,
        }
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, help="the folder of public data, which holds the masts")
    parser.add_argument("folder", type=Path, help="where to write the farms")
    parser.add_argument("first_seed", type=int)
    parser.add_argument("last_seed", type=int)
    chosen = parser.parse_args()
    for mast in MASTS:
        if not (chosen.data / mast).is_dir():
            parser.error(f"{chosen.data} has no folder {mast}: name the folder of public data")
    for seed in range(chosen.first_seed, chosen.last_seed + 1):
        started = time.process_time()
        description = write_farm(seed, chosen.data, chosen.folder / f"farm-{seed:03}")
        print(f"{description} in {time.process_time() - started:.1f} s of CPU", flush=True)


if __name__ == "__main__":
    main()
