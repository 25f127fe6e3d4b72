"""Putting a finished site into a folder that may hold an older one, and a user's own files.

A list in the folder names each file of the site with a digest of its content. A file that is not
on it, or has changed since, is the user's.
"""

import json
import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath

from fatiguekit.commands.site.assets import FOLDER, digest
from fatiguekit.io.staging import replace_files

LIST = "fatiguekit-site.json"


def require_room(out: Path, names: Iterable[str]) -> None:
    """Raise unless files of these names can be written without harm."""
    if out.exists() and not out.is_dir():
        raise ValueError(f"--out is {out}, which is a file; it must be a folder")
    listed = _listed(out)
    taken = [name for name in names if os.path.lexists(out / name) and not _own(out, name, listed)]
    if os.path.lexists(out / FOLDER) and not (out / FOLDER).is_dir():
        taken.append(FOLDER)
    if taken:
        raise ValueError(
            f"{out} holds {', '.join(taken[:5])}, which the site did not write or which has been "
            "changed since; move that away, or give another --out. Nothing was written"
        )


def publish(files: Mapping[str, bytes], out: Path) -> None:
    """Replace the old site by `files`: wholly or, after any failure, not at all."""
    fresh = [name for name, content in files.items() if not _holds(out / name, digest(content))]
    require_room(out, fresh)
    listed = _listed(out)
    stale = [name for name in listed if name not in files and _own(out, name, listed)]
    listing = json.dumps({"files": {name: digest(files[name]) for name in sorted(files)}}, indent=0)
    # Assets first, so that a page never names one that is not there yet.
    new = {name: files[name] for name in sorted(fresh, key=lambda name: "/" not in name)}
    new[LIST] = listing.encode()
    replace_files({out / name: new[name] for name in new}, [out / name for name in stale])
    for name in sorted(listed.keys() - files.keys()):
        if os.path.lexists(out / name):
            print(f"Kept {out / name}: no longer of the site, but changed.", file=sys.stderr)


def _listed(out: Path) -> dict[str, str]:
    if not os.path.lexists(out / LIST):
        return {}
    try:
        listed = dict(json.loads((out / LIST).read_text("utf-8"))["files"])
    except (ValueError, KeyError, TypeError):
        raise ValueError(
            f"{out / LIST} is not the list of a site's files; give another --out"
        ) from None
    # The site writes nowhere else, whatever a damaged list may say.
    places = (PurePosixPath(), PurePosixPath(FOLDER))
    return {
        name: known
        for name, known in listed.items()
        if PurePosixPath(name).parent in places and not {"\\", ":"} & set(name)
    }


def _own(out: Path, name: str, listed: Mapping[str, str]) -> bool:
    return name in listed and _holds(out / name, listed[name])


def _holds(file: Path, known: str) -> bool:
    return file.is_file() and not file.is_symlink() and digest(file.read_bytes()) == known
