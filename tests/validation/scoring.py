"""Tables of hits and misses, from a row per record and method."""

import numpy as np
import pandas as pd
from predictions import PAPER

import fatiguekit as fk


def table_text(title, table):
    """A titled table in Markdown."""
    rows = [[table.index.name, *table.columns], ["---"] * (1 + table.shape[1])]
    rows += [[name, *cells] for name, cells in table.iterrows()]
    return "\n".join([f"### {title}\n", *(f"| {' | '.join(map(str, row))} |" for row in rows), ""])


def notes_text(notes):
    return "\n".join(["### Notes\n", *(f"- {note}" for note in dict.fromkeys(notes)), ""])


def hits(rows, factor=2):
    return int((rows["predicted"] / rows["tested"]).between(1 / factor, factor).sum())


def middle(ratios):
    return "{:.2g} to {:.2g}".format(*np.percentile(ratios, [5, 95])) if len(ratios) else "none"


def scores(predictions):
    """A row per method. RMS and bias are over the predictions that are a number."""
    table = {}
    for method, rows in predictions.groupby("method", sort=False):
        known = rows[rows["predicted"] > 0]
        errors = fk.prediction_errors(known["predicted"], known["tested"]) if len(known) else None
        table[method] = {
            "within ×2": f"{hits(rows)} of {len(rows)} ({100 * hits(rows) / len(rows):.0f} %)",
            "within ×3": f"{100 * hits(rows, 3) / len(rows):.0f} %",
            "over ×2 too long": str((rows["predicted"] > 2 * rows["tested"]).sum()),
            "RMS": f"{errors.rms:.2f}" if errors else "none",
            "bias": f"{errors.bias:+.2f}" if errors else "none",
            "tested/predicted, middle 90 %": middle(known["tested"] / known["predicted"]),
        }
    return pd.DataFrame(table).T.rename_axis("method")


def hits_by(predictions, column):
    """Predictions within a factor of two, for each method and each value of `column`."""
    groups = predictions.groupby(["method", column], sort=False)[["predicted", "tested"]]
    counts = groups.apply(lambda rows: f"{hits(rows)}/{len(rows)}").unstack()
    return counts.loc[predictions["method"].unique()]


def best_method(predictions):
    """The most hits; of methods that tie, the one with the smaller squared log error."""

    def rank(rows):
        return -hits(rows), np.sum(np.log(rows["predicted"] / rows["tested"]) ** 2)

    ranks = {method: rank(rows) for method, rows in predictions.groupby("method", sort=False)}
    return min(ranks, key=ranks.get)


def choose_unseen(predictions):
    """Each material under the method that is best on the others: the fair score of "the best"."""
    table, chosen = {}, []
    for material, own in predictions.groupby("material"):
        others = predictions[predictions["material"] != material]
        method = best_method(others) if len(others) else PAPER
        chosen.append(own[own["method"] == method])
        table[material] = method, f"{hits(chosen[-1])}/{len(chosen[-1])}"
    every = pd.concat(chosen)
    table["all"] = "", f"{hits(every)}/{len(every)}"
    return pd.DataFrame(table, index=["method", "within ×2"]).T.rename_axis("material")


def worst(predictions, method, count=5):
    rows = predictions[predictions["method"] == method].set_index("file")
    ratio = (rows["predicted"] / rows["tested"]).to_numpy()
    table = rows[["tested", "predicted"]].map("{:,.0f}".format)
    table["ratio"] = [f"{value:.2f}" for value in ratio]
    return table.iloc[np.argsort(-np.abs(np.log(ratio)))[:count]]
