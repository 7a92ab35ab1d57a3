"""Starts panelkit's side of the benchmark, and the peers. Each prints one line of JSON."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
JAR = Path(sys.prefix) / "share" / "jupyter" / "kernels" / "panelkit" / "panelkit.jar"
NOT_INSTALLED = 3
R_PACKAGES = ("plm", "lme4", "fixest", "survival", "data.table")


class Failed(Exception):
    """A program ran and gave no result."""


def last_json(command: list[str]) -> dict[str, Any] | None:
    """The program's result, or None if it is not installed."""
    if shutil.which(command[0]) is None:
        return None
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    if done.returncode == NOT_INSTALLED:
        return None
    lines = [line for line in done.stdout.splitlines() if line.startswith("{")]
    if done.returncode != 0 or not lines:
        raise Failed((done.stderr.strip() or done.stdout.strip() or "no output").splitlines()[-1])
    return dict(json.loads(lines[-1]))


def jdk(tool: str) -> str:
    home = os.environ.get("JAVA_HOME")
    return str(Path(home) / "bin" / tool) if home else tool


class Panelkit:
    """The Java side, compiled against the installed kernel and run with its options."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        sources = map(str, (HERE / "src").rglob("*.java"))
        compiler = [jdk("javac"), "-encoding", "UTF-8", "-proc:none", "-nowarn"]
        subprocess.run([*compiler, "-cp", str(JAR), "-d", str(folder), *sources], check=True)
        argv = json.loads((JAR.parent / "kernel.json").read_text())["argv"]
        # The class archive suits the kernel's class path alone.
        self.options = [word for word in argv if word.startswith("-XX:") and "Archive" not in word]

    def command(self, *arguments: object, heap_mb: int | None = None) -> list[str]:
        heap = [f"-Xmx{heap_mb}m"] if heap_mb else []
        path = f"{self.folder}{os.pathsep}{JAR}"
        main = ["-cp", path, "io.panelkit.bench.Bench", str(self.folder)]
        return [jdk("java"), *self.options, *heap, *main, *map(str, arguments)]

    def file(self, panel: str, scale: int = 1) -> Path:
        """The panel's CSV, written on first use."""
        path = self.folder / f"{panel}{scale if scale > 1 else ''}.csv"
        if panel and not path.exists():
            subprocess.run(self.command("write", panel, scale), check=True)
        return path

    def time(self, job: str, form: str, scale: int = 1, heap_mb: int | None = None) -> Any:
        return last_json(self.command(job, form, scale, heap_mb=heap_mb))

    def text(self, job: str) -> str:
        """The table that the job showed when it was last timed."""
        return (self.folder / f"{job}.txt").read_text(encoding="utf-8")


def time_peer(peer: str, job: str, file: Path, python: str) -> dict[str, Any] | None:
    scripts = HERE / "peers"
    if peer == "gretl":
        script = file.parent / "job.inp"
        data = f'open "{file}" --quiet\nsetobs id t --panel-vars'
        if job == "montecarlo":
            data = "nulldata 700\nsetobs 7 1:1 --stacked-time-series\nset seed 1"
        header = f'set verbose off\n{data}\nstring job = "{job}"\n'
        script.write_text(header + (scripts / "peers.inp").read_text())
        return last_json(["gretlcli", "--batch", "--quiet", str(script)])
    if peer in R_PACKAGES:
        return last_json(["Rscript", str(scripts / "peers.R"), peer, job, str(file)])
    return last_json([python, str(scripts / "python_peers.py"), peer, job, str(file)])
