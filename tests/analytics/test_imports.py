"""The modules that every command imports must load quickly."""

import subprocess
import sys

from tests.serving import ROOT

LIST_SLOW_LIBRARIES = "import sys; print(sorted({'numba', 'scipy', 'sklearn'} & set(sys.modules)))"


def slow_libraries_after(code):
    return subprocess.check_output(
        [sys.executable, "-c", f"{code}\n{LIST_SLOW_LIBRARIES}"], cwd=ROOT, text=True
    ).strip()


def test_the_shared_modules_load_no_slow_library():
    assert slow_libraries_after("import analytics, analytics.errors, analytics.options, analytics.work") == "[]"


def test_scipy_is_loaded_once_blas_is_limited():
    assert slow_libraries_after("from analytics.work import in_threads; in_threads(abs, [1])") == "['scipy']"
