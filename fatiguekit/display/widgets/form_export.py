"""A form's results, written into a new folder."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from fatiguekit.display.figures.sheet import picture_bytes
from fatiguekit.io.export import free_path, write_csv
from fatiguekit.io.staging import staging_folder
from fatiguekit.io.versions import versions_text


def export_results(
    results: Mapping[str, Any], report: Sequence[str], target: Path, kinds: Sequence[str]
) -> Path:
    """Into `target`, numbered if that exists. Staged, so that a failure leaves no half."""
    with staging_folder(target.parent) as staging:
        draft = staging / target.name
        draft.mkdir()
        for name, result in results.items():
            if isinstance(result, pd.DataFrame):
                write_csv(result, draft / name)
            elif isinstance(result, Figure):
                for kind in kinds:
                    file = draft / (name if kind == "png" else f"{Path(name).stem}.{kind}")
                    file.write_bytes(picture_bytes(result, kind))
            elif Path(name).suffix:
                result(draft / name)
        text = "\n\n".join(filter(None, [*report, versions_text()]))
        (draft / "report.txt").write_text(text, "utf-8")
        return draft.rename(free_path(target))
