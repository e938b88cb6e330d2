"""Measuring time and memory, and printing the table of the benchmarks."""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path
from statistics import median


def seconds(*functions, repeats=5):
    """Return the median time that each function takes, in seconds.

    A first run, which may compile and fill caches, is not counted. The functions take turns, so that a busy moment on
    the machine hits all alike.
    """
    times_by_function = [[] for _ in functions]
    for _ in range(repeats + 1):
        for function, times in zip(functions, times_by_function, strict=True):
            start = time.perf_counter()
            function()
            times.append(time.perf_counter() - start)
    return [median(times[1:]) for times in times_by_function]


def in_fresh_process(module, function, *arguments):
    """Call a module's function in a process that does nothing else. Return its result, and the peak memory in GB."""
    code = f"""
import json, {module}, benchmarks.timing
result = {module}.{function}(*{arguments!r})
print(json.dumps([result, benchmarks.timing.peak_gb()]))
"""
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    return json.loads(finished.stdout)


def peak_gb():
    """Return the most memory that this process has held, in GB."""
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9
    # On Linux, getrusage would include the peak of the process that started this one.
    return memory_gb("self")


def memory_gb(process, kind="VmHWM"):
    """Return, on Linux, the peak memory in GB of the process with this id; or with ``VmRSS``, what it holds."""
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    line = next(line for line in lines if line.startswith(kind))
    kibibytes = int(line.split()[1])
    return kibibytes * 1024 / 1e9


def report(what, measured, target, met):
    """Print one row of the table, and return whether its target was met."""
    print(f"| {what} | {measured} | {target} | {'yes' if met else 'NO'} |", flush=True)
    return met
