"""Timing, and the table that the benchmarks print."""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path
from statistics import median


def seconds(*functions, repeats=5):
    """The median time of each function, warm, taking turns so that a busy moment hits all alike."""
    times = [[] for _ in functions]
    for _ in range(repeats + 1):
        for function, own in zip(functions, times, strict=True):
            start = time.perf_counter()
            function()
            own.append(time.perf_counter() - start)
    return [median(own[1:]) for own in times]


def in_fresh_process(module, function, *arguments):
    """What a function returns, and the peak memory in GB of a process that ran nothing else."""
    code = (
        f"import json, {module}, benchmarks.timing as t; print(json.dumps([{module}.{function}(*{arguments!r}), "
        "t.peak_gb()]))"
    )
    return json.loads(subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout)


def peak_gb():
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9
    # On Linux, getrusage would include the peak of the process that started this one.
    return memory_gb("self")


def memory_gb(process, kind="VmHWM"):
    """On Linux: a process's peak, or with ``VmRSS`` what it holds now."""
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(kind)) * 1024 / 1e9


def report(what, measured, target, met):
    print(f"| {what} | {measured} | {target} | {'yes' if met else 'NO'} |", flush=True)
    return met
