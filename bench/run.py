"""Times panelkit beside whichever peers are installed, on the same simulated panels."""

from __future__ import annotations

import argparse
import os
import platform
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from jupyter_client.manager import start_new_kernel
from programs import Failed, Panelkit, time_peer


class Job(NamedTuple):
    title: str
    panel: str
    peers: tuple[str, ...]
    # The largest relative gap between two programs' coefficients, and between their errors.
    tolerance: tuple[float, float] = (1e-6, 1e-4)


JOBS = {
    "gmm": Job("System GMM", "dynamic", ("gretl", "pydynpd", "plm")),
    "within": Job("Within, clustered", "linear", ("pyfixest", "linearmodels", "gretl")),
    "twoway": Job("Within, clustered, time effects", "linear", ("pyfixest", "linearmodels")),
    "random": Job("Random effects", "linear", ("gretl", "linearmodels", "plm")),
    # lme4 stops its search sooner than that.
    "mixed": Job("Random intercept and slope", "mixed", ("lme4",), (1e-5, 1e-3)),
    "csv": Job("Reading the CSV", "linear", ("data.table",), (0, 1e-11)),
    # Each program draws its own panels, so the means differ by their Monte Carlo error of 1.5%.
    "montecarlo": Job("Monte Carlo", "", ("gretl",), (0.06, 0.06)),
}

# plm leaves out one instrument that the others use: the change in x, for the first level row.
PLM_GMM_TOLERANCE = (1e-3, 1e-2)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def compare(panelkit: Panelkit, names: list[str], python: str) -> bool:
    """Prints a row for each job and peer. Returns whether all the estimates agreed."""
    agreed = True
    header("Job", "First call (s)", "Warm (s)", "Peer", "Peer (s)", "Ratio", "Estimates")
    for name in names:
        job = JOBS[name]
        file = panelkit.file(job.panel)
        ours = panelkit.time(name, "file")
        lead = [job.title, f"{ours['cold']:.2f}", f"{ours['seconds']:.3f}"]
        for peer in job.peers:
            try:
                theirs = time_peer(peer, name, file, python)
                status = "not installed"
            except Failed as failure:
                theirs, status = None, f"failed: {failure}"
            if theirs is None:
                row(*lead, peer, "", "", status)
            else:
                mine = ours["plm" if peer == "plm" else "figures"]
                gaps = [abs(a / b - 1) for a, b in zip(mine, theirs["figures"])]
                tolerance = PLM_GMM_TOLERANCE if (name, peer) == ("gmm", "plm") else job.tolerance
                agree = all(gap <= limit for gap, limit in zip(gaps, tolerance))
                agreed &= agree
                verdict = "agree" if agree else f"DIFFER: {mine} against {theirs['figures']}"
                ratio = f"{theirs['seconds'] / ours['seconds']:.1f}×"
                peer_time = f"{theirs['seconds']:.2f}"
                row(*lead, f"{peer} {theirs['version']}", peer_time, ratio, verdict)
            lead = ["", "", ""]
    return agreed


def scale(panelkit: Panelkit, names: list[str]) -> None:
    """Prints each job's time on other forms of its panel, as a multiple of the sorted one's."""
    header("Job", "Sorted (s)", "10× rows", "Shuffled", "Text units", "10× rows, small heap")
    for name in names:
        if name == "csv":
            panelkit.file("linear")
            panelkit.file("linear", 10)
        base = panelkit.time(name, "sorted")["seconds"]
        large = panelkit.time(name, "sorted", 10)
        others = ["", "", ""]
        if large["bytes"]:
            forms = [panelkit.time(name, form)["seconds"] for form in ("shuffled", "text")]
            heap = 3 * large["bytes"] // 2**20 + 256
            try:
                small = f"{panelkit.time(name, 'sorted', 10, heap)['seconds']:.2f} s in {heap} MB"
            except Failed:
                small = f"FAILS in {heap} MB"
            others = [*(f"{seconds / base:.1f}×" for seconds in forms), small]
        row(JOBS[name].title, f"{base:.3f}", f"{large['seconds'] / base:.1f}×", *others)


def verbs(panelkit: Panelkit, tenfold: bool) -> None:
    """Prints each data verb's time on the clock, with the processors' time in brackets."""
    forms = [panelkit.time("verbs", form) for form in ("sorted", "shuffled", "text")]
    large = [panelkit.time("verbs", "sorted", 10)] if tenfold else []
    header("Verb", "Sorted (s)", "Shuffled (s)", "Text units (s)", *["10× rows" for _ in large])
    for name, base in forms[0].items():
        times = [f"{form[name]['seconds']:.2f} ({form[name]['processor']:.2f})" for form in forms]
        row(name, *times, *[f"{each[name]['seconds'] / base['seconds']:.1f}×" for each in large])


def first_table() -> float:
    """Seconds from the kernel's launch until the first line's table has arrived."""
    start = time.perf_counter()
    manager, client = start_new_kernel(kernel_name="panelkit")
    try:
        code = "Panel.of(Datasets.psid()).dynamic().lags(2).gmm()"
        reply = client.execute_interactive(code, output_hook=lambda message: None, timeout=60)
        if reply["content"]["status"] != "ok":
            raise Failed(str(reply["content"]))
        return time.perf_counter() - start
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def main() -> int:
    parser = argparse.ArgumentParser(prog="./panelkit bench", description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"{', '.join(JOBS)}; default all")
    parser.add_argument("--scale", action="store_true", help="vary the panels, with no peers")
    parser.add_argument("--verbs", action="store_true", help="time the data verbs, and no job")
    parser.add_argument(
        "--python",
        default=shutil.which("python3") or sys.executable,
        help="the Python that has pyfixest, linearmodels or pydynpd; default python3",
    )
    arguments = parser.parse_args()
    for name in set(arguments.jobs) - set(JOBS):
        parser.error(f"there is no job '{name}'; the jobs are {', '.join(JOBS)}")
    names = arguments.jobs or list(JOBS)
    print(f"{platform.machine()}, {os.cpu_count()} cores. Ratio: the peer's time over ours, warm.")
    with tempfile.TemporaryDirectory(prefix="panelkit-bench-") as folder:
        panelkit = Panelkit(Path(folder))
        if arguments.verbs:
            verbs(panelkit, tenfold=arguments.scale)
            return 0
        if not arguments.scale:
            return 0 if compare(panelkit, names, arguments.python) else 1
        scale(panelkit, names)
    seconds = statistics.median(first_table() for _ in range(5))
    print(f"\nFrom the kernel's launch to the first table: {seconds:.2f} s")
    return 0


if __name__ == "__main__":
    sys.exit(main())
