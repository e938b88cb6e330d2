"""Run the speed and memory benchmarks, or those named. Exits with 1 if any misses its target.

Each is a module of this package whose ``run`` prints rows of the table, and yields whether each target was met.
"""

import importlib
import sys

BENCHMARKS = ["health", "profiles", "rooftop", "events", "field", "reading", "startup", "pages", "service"]


def main(names):
    print("| What | Measured | Target | Met |\n|---|---|---|---|")
    targets_met = []
    for name in names:
        benchmark = importlib.import_module(f"benchmarks.{name}")
        targets_met.extend(benchmark.run())
    return 0 if all(targets_met) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or BENCHMARKS))
