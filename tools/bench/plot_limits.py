"""Measures a graph under ever smaller index limits, and plots it. Usage: plot_limits.py BUILD_DIR GRAPH PICTURE"""
import re
import subprocess
import sys

from matplotlib import pyplot  # type: ignore[import]


def main(build: str, graph: str, picture: str) -> None:
    report = subprocess.check_output([f"{build}/furlong-bench", graph, "--suite", "limits"], text=True)
    print(report, end="")
    rows = re.findall(r"(\S+), (\d+) bytes a vertex +([\d.]+) us a distance\n +([\d.]+) us a path", report)
    sizes = [int(row[1]) for row in rows]
    pyplot.rcParams["svg.fonttype"] = "none"
    figure, panel = pyplot.subplots(figsize=(7, 3.6), layout="constrained")
    for column, label, marker in (3, "A path", "s"), (2, "A distance", "o"):
        panel.semilogy(sizes, [float(row[column]) for row in rows], marker=marker, markersize=4, label=label)
    for kind in dict.fromkeys(row[0] for row in rows):
        alike = [row for row in rows if row[0] == kind]
        _, size, time, _ = alike[len(alike) // 3]
        panel.annotate(kind, (int(size), float(time)), xytext=(6, 6 if int(size) == 0 else -12),
                       textcoords="offset points")
    panel.set(xlabel="Index, bytes a vertex", ylabel="Microseconds", xlim=(-10, 1.2 * sizes[0]))
    panel.margins(y=0.12)
    panel.grid(alpha=0.3)
    panel.legend(frameon=False)
    figure.savefig(picture, metadata={"Date": None, "Creator": None} if picture.endswith(".svg") else None)


main(*sys.argv[1:])
