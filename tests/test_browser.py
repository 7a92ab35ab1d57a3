"""What a student sees in JupyterLab."""

from pathlib import Path

import nbformat
import pytest
from lab import CHROMIUM, TIMEOUT, choose, notebook_page, server
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect
from run_notebooks import METADATA

CELLS = [
    "var fit = Panel.of(Datasets.psid()).dynamic().lags(2).gmm();\nfit",
    "fit.plot()",
    "fit.explain()",
    r'Table.create("$t$", StringColumn.create("\\(x\\)", "$5 or $6", "<b>bold</b>"))',
    'Panel.of(Datasets.psid()).model("lwage ~ wsk").dynamic().gmm()',
    '"never reached"',
]


@pytest.mark.skipif(CHROMIUM is None, reason="no chromium on the PATH, so JupyterLab is not tested")
def test_run_all_shows_table_plot_and_equation_and_stops_at_a_failure(tmp_path: Path) -> None:
    notebook = new_notebook(cells=[new_code_cell(code) for code in CELLS], metadata=METADATA)
    nbformat.write(notebook, tmp_path / "first.ipynb")
    expect.set_options(timeout=1000 * TIMEOUT)
    with server(tmp_path) as lab, notebook_page(lab, "first.ipynb") as page:
        assert lab["hostname"] == "localhost"
        assert lab["token"]
        choose(page, "notebook:run-all-cells")
        table, plot, explanation, data, failure, unreached = (
            page.locator(".jp-CodeCell").nth(i).locator(".jp-OutputArea") for i in range(len(CELLS))
        )
        expect(table.get_by_role("cell", name="0.5707517")).to_be_visible()
        image = plot.locator("img")
        expect(image).to_be_visible()
        assert image.evaluate("image => image.naturalWidth / image.width") == 2
        expect(explanation.locator("mjx-container").first).to_be_visible()
        expect(explanation.locator("mjx-merror")).to_have_count(0)
        data.scroll_into_view_if_needed()
        for text in ("$t$", r"\(x\)", "$5 or $6", "<b>bold</b>"):
            expect(data).to_contain_text(text)
        expect(data.locator("mjx-container")).to_have_count(0)
        expect(failure).to_contain_text("wks")
        expect(failure).not_to_contain_text("Exception")
        expect(unreached).to_be_empty()
