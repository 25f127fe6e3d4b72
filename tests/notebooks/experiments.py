"""Holding the text round an explorer against the explorer.

The prompt names each experiment in bold. The remark after the explorer has a list item for each,
which starts with that name. Every number in an item must be in that experiment's read-out or
setting, or in those of the start; a number before the list may be any experiment's.
"""

import re
from math import log10

import ipywidgets as widgets
from harness import cells_of

NUMBER = re.compile(r"(?<![\w.^{])[−-]?\d+(?:,\d{3})*(?:\.\d+)?(?!\w)")
PLACE = re.compile(r"(?:[sS]ections?|[eE]qs?\.|Figure|[sS]teps?|[cC]urve) \d+")


def prompts_of(notebook):
    """For each explorer, its prompt and the text that follows it."""
    prompt, cells = None, cells_of(notebook)
    for place, cell in enumerate(cells):
        if cell.source.startswith("**Predict, then move.**"):
            prompt = cell.source
        elif ".explore(" in cell.source:
            yield " ".join(prompt.split()), cells[place + 1].source
            prompt = None


def as_printed(text):
    """A number's value, and half of its last digit. Closing zeros may be a rounding."""
    digits = text.replace(",", "").replace("−", "-")
    whole, _, decimals = digits.partition(".")
    zeros = len(whole) - len(whole.rstrip("0")) if abs(float(digits)) >= 1000 else 0
    return float(digits), 0.5001 * 10.0 ** (-len(decimals) if decimals else zeros)


def numbers_in(text):
    return NUMBER.findall(PLACE.sub("", text))


def unknown_numbers(text, known):
    printed = {number: as_printed(number) for number in numbers_in(text)}
    return [
        number
        for number, (value, margin) in printed.items()
        if not any(abs(value - each) <= margin for each in known)
    ]


def is_on_a_step(slider):
    """A browser moves a handle to the nearest step, which would change the read-out."""
    is_log = isinstance(slider, widgets.FloatLogSlider)
    steps = ((log10(slider.value) if is_log else slider.value) - slider.min) / slider.step
    return abs(steps - round(steps)) * slider.step < 2e-5


def experiment_faults(explorer, prompt, remark):
    def shown():
        settings = [value for value in explorer.values.values() if not isinstance(value, str)]
        return [as_printed(number)[0] for number in numbers_in(explorer.readout)] + settings

    lead, *items = (" ".join(part.split()) for part in remark.split("\n- "))
    at_start, faults = shown(), [] if explorer.experiments else ["it offers no experiment"]
    in_any = list(at_start)
    for button in explorer._buttons.children:
        button.click()
        name, known = button.description, shown()
        in_any += known
        sliders = [each for each in explorer._inputs.values() if hasattr(each, "step")]
        own = [item for item in items if re.match(rf"\*\*{re.escape(name)}:?\*\*", item)]
        if f"**{name}**" not in prompt or len(own) != 1:
            faults.append(f"{name!r} is not in the prompt, or has no item of its own")
        elif wrong := unknown_numbers(own[0].split("**", 2)[2], known + at_start):
            faults.append(f"{name!r} reads {explorer.readout!r}, but its text has {wrong}")
        if explorer._error or not all(map(is_on_a_step, sliders)):
            faults.append(f"{name!r} cannot be reached: {explorer.message}")
    explorer.reset()
    if wrong := unknown_numbers(lead, in_any):
        faults.append(f"no read-out has {wrong}")
    if len(items) != len(explorer.experiments):
        faults.append("the text has an item for no experiment")
    return [f"{explorer._name}: {fault}" for fault in faults]
