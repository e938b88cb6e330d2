"""Run the speed and memory benchmarks, or those named. Exits with 1 if any misses its target."""

import importlib
import sys

names = sys.argv[1:] or ["health", "profiles", "rooftop", "events", "field", "reading", "pages", "service"]
print("| What | Measured | Target | Met |\n|---|---|---|---|")
results = [met for name in names for met in importlib.import_module(f"benchmarks.{name}").run()]
sys.exit(0 if all(results) else 1)
