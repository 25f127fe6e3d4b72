"""`make pictures`: the README's screenshot, and the start notebook's thumbnails."""

import sys
from base64 import b64decode
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from PIL import Image, ImageOps

from fatiguekit.commands.catalogue import NOTEBOOKS, find_notebook

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parents[1] / "tests" / "browser"))

from lab import browser_page, run_all, serve  # noqa: E402

# Notebook: the figure (None for its first picture), and the part of it as left, top, right, bottom.
THUMBNAILS = {
    "basics": ("fracture_surface", (0.27, 0, 0.73, 1)),
    "01": ("fig04", (0, 0, 0.34, 0.86)),
    "02": ("fig04", (0.47, 0, 1, 0.5)),
    "03": ("fig06", (0, 0, 1, 1)),
    "04": ("regions", (0, 0, 1, 1)),
    "05": ("fig02", (0, 0, 1, 1)),
    "06": (None, (0, 0, 0.7, 1)),
    "07": ("two_curves", (0, 0, 1, 1)),
}


def stored_picture(number, name):
    cells = nbformat.read(find_notebook(number), as_version=4).cells
    for output in (output for cell in cells for output in cell.get("outputs", [])):
        shown = output.get("metadata", {}).get("figure", {}).get("name")
        if "image/png" in output.get("data", {}) and name in (None, shown):
            return Image.open(BytesIO(b64decode(output.data["image/png"]))).convert("RGB")
    raise ValueError(f"notebook {number} has no figure {name!r}")


def write_thumbnails():
    (NOTEBOOKS / "pictures").mkdir(exist_ok=True)
    for number, (name, part) in THUMBNAILS.items():
        picture = stored_picture(number, name)
        box = [round(share * side) for share, side in zip(part, 2 * picture.size, strict=True)]
        small = ImageOps.pad(picture.crop(box), (220, 140), Image.Resampling.LANCZOS, "white")
        small.save(NOTEBOOKS / "pictures" / f"{find_notebook(number).name[:2]}.png", optimize=True)


def write_screenshot():
    with (
        TemporaryDirectory() as folder,
        serve(["lab", "course"], Path(folder)) as url,
        browser_page() as page,
    ):
        run_all(page, url, find_notebook("poroshin").stem)
        explorer = page.locator(".fatiguekit-explorer", has_text="θc").first
        explorer.evaluate("box => box.scrollIntoView({block: 'center'})")
        page.wait_for_timeout(1000)
        screenshot = Image.open(BytesIO(explorer.screenshot())).convert("RGB")
    ImageOps.expand(screenshot, 14, "white").save(HERE / "loop_explorer.png", optimize=True)


if __name__ == "__main__":
    write_thumbnails()
    write_screenshot()
