"""Measures each shape from 10^4 to 10^7 vertices, and plots it. Usage: plot_scaling.py BUILD_DIR PICTURE"""
import re
import subprocess
import sys

from matplotlib import pyplot  # type: ignore[import]

SHAPES = {"tree": "Forest", "sp-dag": "Series-parallel DAG", "sp": "Random treewidth 2", "ladder": "Ladder"}
SIZES = [10**4, 10**5, 10**6, 10**7]
PANELS = {"one call": "One call, ns", "batch": "In a batch, ns", "index size": "Index, bytes a vertex"}


def measure(build: str, shape: str, vertices: int) -> dict[str, float]:
    report = subprocess.check_output(
        [f"{build}/furlong-bench", shape, "--suite", "distances", "--vertices", str(vertices)], text=True)
    print(report, end="", flush=True)
    return {name: float(value) for name, value in re.findall(r"^  (\S.*?)  +([\d.]+) ", report, re.MULTILINE)}


def main(build: str, picture: str) -> None:
    pyplot.rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(1, len(PANELS), figsize=(10, 3.2), layout="constrained")
    for (shape, label), marker in zip(SHAPES.items(), "os^D"):
        runs = [measure(build, shape, vertices) for vertices in SIZES]
        for panel, name in zip(axes, PANELS):
            panel.semilogx(SIZES, [run[name] for run in runs], marker=marker, label=label)
    for panel, title in zip(axes, PANELS.values()):
        panel.set(title=title, xlabel="Vertices", ylim=(0, None))
        panel.grid(alpha=0.3)
    axes[0].legend(frameon=False)
    figure.savefig(picture, metadata={"Date": None, "Creator": None} if picture.endswith(".svg") else None)


main(*sys.argv[1:])
