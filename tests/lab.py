"""Opens the launcher's JupyterLab in Chromium."""

import json
import os
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from checkout import LAUNCHER
from playwright.sync_api import Page, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
TIMEOUT = 120


@contextmanager
def server(folder: Path) -> Iterator[dict[str, Any]]:
    """Serves `folder` with settings of its own, and gives the server's address and token."""
    private = folder / ".jupyter"
    variables = {
        **os.environ,
        "JUPYTER_CONFIG_DIR": str(private / "config"),
        "JUPYTER_DATA_DIR": str(private / "data"),
        "JUPYTER_RUNTIME_DIR": str(private / "runtime"),
    }
    options = [
        "--no-browser",
        "--ServerApp.port=0",
        f"--notebook-dir={folder}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
    ]
    process = subprocess.Popen([str(LAUNCHER), *options], env=variables)
    try:
        deadline = time.monotonic() + TIMEOUT
        while not any(private.glob("runtime/jpserver-*-open.html")):
            assert process.poll() is None and time.monotonic() < deadline, "Jupyter did not start"
            time.sleep(0.2)
        yield json.loads(next(private.glob("runtime/jpserver-*.json")).read_text())
    finally:
        process.terminate()
        process.wait(TIMEOUT)


@contextmanager
def notebook_page(lab: dict[str, Any], name: str) -> Iterator[Page]:
    """The notebook of that name, once its kernel is ready."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=CHROMIUM,
            # The page must need nothing from any other host.
            args=["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"],
        )
        page = browser.new_page(viewport={"width": 1300, "height": 2400})
        page.set_default_timeout(1000 * TIMEOUT)
        page.goto(f"{lab['url']}lab/tree/{name}?token={lab['token']}")
        page.get_by_text("panelkit | Idle").wait_for()
        yield page
        browser.close()


def choose(page: Page, command: str, **arguments: str) -> None:
    """Does what the menu item for `command` does."""
    page.evaluate(
        "async ([id, args]) => { await jupyterapp.commands.execute(id, args); }",
        [command, arguments],
    )
