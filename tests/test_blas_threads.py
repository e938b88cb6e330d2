"""BLAS rounds differently on more threads, so the app and the commands hold it to one from their start."""

import os
import subprocess
import sys

import pytest

from tests.serving import ROOT

AS_A_JOB = """
from concurrent.futures import ThreadPoolExecutor
from threadpoolctl import threadpool_info
from analytics.work import in_threads

def thread_counts(_item):
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}

def blas_threads():
    return in_threads(thread_counts, [0])[0]

on_main = blas_threads()
print(on_main, ThreadPoolExecutor().submit(blas_threads).result())
"""


@pytest.mark.slow
@pytest.mark.parametrize("start", ["import app", "import cli; cli.main(['fleet'])"])
def test_a_job_has_one_blas_thread_after_the_main_thread_has_worked(start, tmp_path):
    settings = {"OPENBLAS_NUM_THREADS": "2", "ANEMOSCOPE_DATA_DIR": str(tmp_path), "ANEMOSCOPE_DEMO": "0"}
    printed = subprocess.check_output([sys.executable, "-c", start + AS_A_JOB], cwd=ROOT, env=os.environ | settings)
    assert printed.splitlines()[-1].split() == [b"{1}", b"{1}"]
