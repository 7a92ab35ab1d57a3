"""Where the things under test are."""

from run_notebooks import ROOT

JAR = ROOT / ".venv/share/jupyter/kernels/panelkit/panelkit.jar"
LAUNCHER = ROOT / "panelkit"
