"""A small form, and what a browser does to it."""

import warnings
from datetime import UTC, datetime

import pandas as pd
from matplotlib.figure import Figure

import fatiguekit as fk

EXAMPLE = "examples/load_history.csv"


def peak(history, scale=1, cap=None, sign=1):
    value = sign * scale * history.max()
    if cap is not None and value > cap:
        warnings.warn("above the cap", stacklevel=1)
    print(f"Peak {value:g}")
    return {"peak.csv": pd.DataFrame({"peak": [value]}), "peak.png": Figure((1, 1)), "peak": value}


def make_form(reader=fk.read_history, **file):
    return fk.Form(
        peak,
        history=fk.Upload("History", reader, EXAMPLE, **file),
        scale=fk.Number("Scale"),
        cap=fk.Number("Cap", unit="MPa", empty="none"),
        sign=fk.Choice("Sign", {"plus": 1, "minus": -1}),
    )


def upload(form, text, name="mine.csv"):
    file = {"name": name, "type": "", "size": len(text), "last_modified": datetime.now(UTC)}
    form._files["history"].button.value = [file | {"content": memoryview(text.encode())}]


def type_in(form, name, text):
    form._settings[name][1].value = text
