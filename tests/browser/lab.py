"""JupyterLab on loopback, started by our own command, and a headless Chromium to drive it."""

import contextlib
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time

from playwright.sync_api import expect, sync_playwright

LAPTOP = {"width": 1366, "height": 768}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
PATIENCE = 240_000  # ms

NO_NEWS = {"apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}'}
# Draw every cell, so that a locator finds those below the fold.
SETTINGS = NO_NEWS | {"notebook-extension/tracker": '{"windowingMode": "none"}'}


@contextlib.contextmanager
def serve(command, folder, program=(sys.executable, "-m", "fatiguekit"), settings=SETTINGS):
    """Run `fatiguekit COMMAND...` with private settings, and yield a maker of its URLs."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    home = folder / "jupyter"
    for name, content in settings.items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(content)
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
    }
    arguments = [*program, *command, "--no-browser", f"--port={port}"]
    log_path = folder / "server.log"

    def url(path):
        return f"http://127.0.0.1:{port}/{path}?token={token}"

    with log_path.open("w") as log:
        server = subprocess.Popen(arguments, env=environment, stdout=log, stderr=log, cwd=folder)
        try:
            for _ in range(6000):
                assert server.poll() is None, log_path.read_text()
                with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
                    break
                time.sleep(0.1)
            yield url
        finally:
            server.terminate()
            server.wait(60)


@contextlib.contextmanager
def browser_page():
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    executable = next(filter(None, map(shutil.which, names)), None)
    assert executable, "Install Chromium, or set CHROMIUM to its path."
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=QUIET)
        page = browser.new_page(viewport=LAPTOP)
        page.set_default_timeout(PATIENCE)
        expect.set_options(timeout=PATIENCE)
        yield page
        browser.close()


def open_notebook(page, url, name):
    page.goto(url(f"lab/workspaces/{name[:5]}/tree/{name}.ipynb"))
    # The toolbar's indicator reads idle even before there is a kernel; the status bar does not.
    expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")


def run_all(page, url, name, shows=".fatiguekit-explorer, .widget-upload"):
    """Open a notebook, and choose Run All Cells from the menu. Wait for what it `shows`."""
    if not page.locator(".lm-TabBar-tab.jp-mod-current", has_text=name).count():
        open_notebook(page, url, name)
    page.locator(".lm-MenuBar-itemLabel", has_text="Run").click()
    page.locator(".lm-Menu-itemLabel").get_by_text("Run All Cells", exact=True).click()
    expect(page.locator(shows).first).to_be_attached()
    expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)


def move(explorer, slider=0, patience=30):
    """Click along a slider's track; return the seconds until a new picture has loaded, or None."""
    track = explorer.locator(".noUi-target").nth(slider)
    track.scroll_into_view_if_needed()
    handle = track.locator(".noUi-handle")
    low, now, high = (float(handle.get_attribute(f"aria-value{x}")) for x in ("min", "now", "max"))
    share = (now - low) / (high - low)
    explorer.evaluate(
        """(box, patience) => {
            box.lag = new Promise((done, fail) => {
                let began;
                box.addEventListener("mousedown", () => began = performance.now(),
                                     {once: true, capture: true});
                box.querySelector("img").addEventListener(
                    "load", () => done(performance.now() - began), {once: true});
                setTimeout(() => done(null), 1000 * patience);
            });
        }""",
        patience,
    )
    size = track.bounding_box()
    target = share + 0.23 if share < 0.5 else share - 0.19
    track.click(position={"x": size["width"] * target, "y": size["height"] / 2})
    lag = explorer.evaluate("box => box.lag")
    return None if lag is None else lag / 1000


def upload(page, form, path):
    with page.expect_file_chooser() as chooser:
        form.locator(".widget-upload").click()
    chooser.value.set_files(path)


def box(form, label):
    return form.locator(".widget-vbox", has_text=label).last.locator("input, select")
