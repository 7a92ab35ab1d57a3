"""Where the things under test are, and how to run them."""

import os
import subprocess
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager
from run_notebooks import ROOT

JAR = ROOT / ".venv/share/jupyter/kernels/panelkit/panelkit.jar"
JAVA = KernelSpecManager().get_kernel_spec("panelkit").argv[0]
LAUNCHER = ROOT / "panelkit"


def command(*words: object, cwd: Path, **variables: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [str(word) for word in words],
        cwd=cwd,
        env={**os.environ, **variables},
        capture_output=True,
        text=True,
        timeout=600,
    )
