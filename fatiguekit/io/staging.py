"""Finishing files under other names, so that a failed write changes nothing."""

import secrets
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path


def replace_files(files: Mapping[Path, bytes], remove: Sequence[Path] = ()) -> None:
    """Write `files` and delete `remove`: wholly or, after any failure, not at all."""
    drafts, discarded, moves = [], [], []
    try:
        for path, content in files.items():
            target = path.resolve()  # A link stays a link.
            target.parent.mkdir(parents=True, exist_ok=True)
            drafts.append(draft := _spare_name(target.parent))
            draft.write_bytes(content)
            if target.exists():
                target.open("ab").close()  # Raises for a folder, or a file that is protected.
                with suppress(OSError):  # Some disks have no permissions.
                    shutil.copymode(target, draft)
                if len(files) > 1 or remove:  # One file alone is swapped in a single step.
                    discarded.append(_spare_name(target.parent))
                    moves.append((target, discarded[-1]))
            moves.append((draft, target))
        for path in remove:
            discarded.append(_spare_name(path.parent))
            moves.append((path, discarded[-1]))
        _move_all(moves)
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
    for old in discarded:
        old.unlink()


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.replace(target)
    except BaseException:  # Ctrl-C too.
        # A lone move may have replaced a file, so undoing it would leave none.
        for source, target in reversed(begun if len(moves) > 1 else []):
            if not source.exists() and target.exists():
                target.replace(source)
        raise


def _spare_name(folder: Path) -> Path:
    return folder / f".staging-{secrets.token_hex(6)}"


@contextmanager
def staging_folder(parent: Path) -> Iterator[Path]:
    """An empty folder inside `parent`, so on the same disk, which is removed afterwards.

    `tempfile` would make it private, and on Windows the files that leave it would stay private.
    """
    folder = _spare_name(parent.resolve())
    folder.mkdir(parents=True)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
