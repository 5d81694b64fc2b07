"""Times a batch from Python beside the same from C++. Usage: python_batch.py BUILD_DIR SHAPE"""
import re
import statistics
import subprocess
import sys
import tempfile
import timeit

import numpy as np

import furlong

PAIRS = 1_000_000


def main(build: str, shape: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        report = subprocess.check_output(
            [f"{build}/furlong-bench", shape, "--suite", "distances", "--save", f"{folder}/edges.txt"], text=True)
        theirs = float(re.findall(r"batch\D*([\d.]+) ns", report)[0])
        graph = furlong.Database(f"{folder}/db", create=True).build(f"{folder}/edges.txt", directed=shape == "sp-dag")
        sources, targets = np.random.default_rng(1).integers(len(graph), size=(2, PAIRS))
        times = timeit.repeat(lambda: graph.distances_by_index(sources, targets), number=1, repeat=15)
    ours = 1e9 * statistics.median(times) / PAIRS
    print(f"{report}  batch from Python: {ours:.1f} ns = {ours / theirs:.2f} x C++")


main(*sys.argv[1:])
