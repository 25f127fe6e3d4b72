"""Every writer replaces whole or not at all."""

import os
from pathlib import Path

import pandas as pd
import pytest

import fatiguekit as fk
from fatiguekit.commands.serving import lay_out
from fatiguekit.commands.site.publishing import publish
from fatiguekit.io.staging import replace_files

TABLE = pd.DataFrame({"life": range(500)})
line = fk.drawing(size=(2, 2))(lambda ax, top=1: ax.plot([0, top]) and None)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "write",
    [
        lambda folder: fk.write_csv(TABLE, folder / "old.csv", overwrite=True),
        lambda folder: fk.write_csv(TABLE, folder / "new.csv"),
        lambda folder: line.export(folder / "old.png", overwrite=True),
        lambda folder: line.explore(top=fk.Slider("Top", 0, 2)).save(folder),
        lambda folder: fk.Form(lambda: {"lives.csv": TABLE}).export(folder),
        lambda folder: publish({"index.html": bytes(2000)}, folder),
        lay_out,
    ],
)
def test_a_full_disk_leaves_the_folder_as_it_was(tmp_path, write):
    resource = pytest.importorskip("resource")
    for name in ("old.csv", "old.png"):
        (tmp_path / name).write_text("a week's work")
    before, usual = contents(tmp_path), resource.getrlimit(resource.RLIMIT_FSIZE)
    line.figure().canvas.draw()  # So that no cache of fonts is written below.
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, usual[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            write(tmp_path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert contents(tmp_path) == before


def test_a_file_that_is_open_elsewhere_keeps_its_companions_too(tmp_path, monkeypatch):
    files = [tmp_path / "a.png", tmp_path / "b.csv"]
    replace_files(dict.fromkeys(files, b"old"))
    replace = Path.replace

    def as_on_windows(source, target):
        if source.name == "b.csv":
            raise PermissionError("in use")
        replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(PermissionError):
        replace_files(dict.fromkeys(files, b"new"))
    assert contents(tmp_path) == dict.fromkeys(files, b"old")


def test_a_folder_is_not_replaced_by_a_file(tmp_path):
    (tmp_path / "b.csv").mkdir()
    with pytest.raises(OSError, match=r"b\.csv"):
        replace_files({tmp_path / "a.png": b"new", tmp_path / "b.csv": b"new"})
    assert list(tmp_path.iterdir()) == [tmp_path / "b.csv"] and (tmp_path / "b.csv").is_dir()


@pytest.mark.skipif(os.name != "posix", reason="links and permissions of POSIX")
def test_a_link_stays_a_link_and_a_private_file_private(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.touch(0o600)
    link.symlink_to(real)
    fk.write_csv(TABLE, link, overwrite=True)
    assert link.is_symlink() and real.read_text().startswith("life")
    assert real.stat().st_mode & 0o777 == 0o600
