"""What the benchmark of sliders runs in a notebook's kernel, after its last cell."""

from io import BytesIO

import ipywidgets as widgets
from harness import alike
from PIL import Image

from fatiguekit.display.figures.drawing import shown_explorers
from fatiguekit.display.figures.redraw import Redrawer


def wrong_pictures():
    """The explorers that show something else than a new drawing at their setting would."""
    wrong = []
    for explorer in shown_explorers.values():
        if not explorer._error:
            picture, readout = Redrawer(explorer.sheet).render(explorer.values)
            if readout != explorer.readout or not alike(picture, explorer.picture):
                wrong.append(explorer._name)
    return wrong


def bare_slider():
    """A slider that swaps a ready 8 × 8 picture, above the names of the notebook's explorers."""
    pictures = []
    for shade in range(101):
        Image.new("L", (8, 8), shade).save(buffer := BytesIO(), format="png")
        pictures.append(buffer.getvalue())
    slider, image = widgets.IntSlider(), widgets.Image(value=pictures[0])
    slider.observe(lambda change: setattr(image, "value", pictures[change.new]), "value")
    names = widgets.Label("Explorers: " + " ".join(each._name for each in shown_explorers.values()))
    check, wrong = widgets.Button(description="Check"), widgets.Label()
    check.on_click(lambda _: setattr(wrong, "value", f"Wrong: {wrong_pictures()}"))
    return widgets.VBox([slider, image, names, check, wrong]).add_class("bare-slider")
