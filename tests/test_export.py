"""A notebook's export to LaTeX and PDF has real tables."""

import shutil
import subprocess
from pathlib import Path

import pytest
from nbconvert import PDFExporter
from nbformat.v4 import new_code_cell, new_notebook
from run_notebooks import METADATA, execute
from session import Session

GMM = "Panel.of(Datasets.psid()).dynamic().lags(2).gmm()"
TOOLS = ("xelatex", "pandoc", "pdftotext")


@pytest.mark.parametrize("code", [GMM, f"Comparison.of({GMM})", "Datasets.psid()"])
def test_a_table_carries_latex(kernel: Session, code: str) -> None:
    assert "\\toprule" in kernel.run(code).result["data"]["text/latex"]


def test_a_plot_carries_none_that_would_hide_its_picture(kernel: Session) -> None:
    assert "text/latex" not in kernel.run(GMM + ".plot()").result["data"]


@pytest.mark.skipif(not all(map(shutil.which, TOOLS)), reason=f"export to PDF needs {TOOLS}")
def test_a_notebook_compiles_to_pdf(tmp_path: Path) -> None:
    cells = [f"var fit = {GMM};\nfit", "fit.explain()", "fit.plot()", 'help("formulas")', "help()"]
    notebook = new_notebook(cells=[new_code_cell(code) for code in cells], metadata=METADATA)
    assert execute(notebook, tmp_path) is None
    pdf, _ = PDFExporter(latex_count=1).from_notebook_node(notebook)
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)
    # Stata's figure, from Cameron's slides.
    assert ".5707517" in text.stdout.decode()
