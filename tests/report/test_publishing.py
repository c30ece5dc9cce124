import json
from pathlib import Path

import pytest

from rslkit.errors import InputError
from rslkit.report.publishing import MANIFEST, publish

FIRST = {"relazione.pdf": b"pdf 1", "relazione.docx": b"docx 1", "exports/SLV/spettro.txt": b"spettro 1"}
SECOND = {"relazione.pdf": b"pdf 2", "relazione.docx": b"docx 2"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture
def folder(tmp_path):
    assert publish(tmp_path / "uscita", FIRST) == []
    return tmp_path / "uscita"


def test_stale_files_go_and_the_users_stay(folder):
    (folder / "appunti.txt").write_bytes(b"miei")
    assert publish(folder, SECOND) == []
    assert contents(folder) == {**SECOND, "appunti.txt": b"miei"}
    assert not (folder / "exports").exists()


def test_each_edited_file_is_kept_under_another_name(folder):
    for edit in (b"prima", b"seconda"):
        (folder / "relazione.docx").write_bytes(edit)
        [note] = publish(folder, SECOND)
    assert "modificato" in note
    assert "«relazione (copia conservata 2).docx»" in note
    kept = {"relazione (copia conservata).docx": b"prima", "relazione (copia conservata 2).docx": b"seconda"}
    assert contents(folder) == SECOND | kept


def test_edited_file_that_is_no_longer_written_stays_and_is_named(folder):
    (folder / "exports/SLV/spettro.txt").write_bytes(b"mio")
    [note] = publish(folder, SECOND)
    assert "exports/SLV/spettro.txt" in note
    assert contents(folder)["exports/SLV/spettro.txt"] == b"mio"


@pytest.mark.parametrize("manifest", ["", "[1]", "{"])
def test_files_of_unknown_origin_are_kept(folder, manifest):
    (folder / MANIFEST).write_text(manifest, encoding="utf-8")
    assert len(publish(folder, SECOND)) == 2
    assert set(FIRST.values()) <= set(contents(folder).values())


def test_manifest_cannot_reach_outside_the_folder(folder):
    (outside := folder.parent / "fuori").write_bytes(b"pdf 1")
    digest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))["relazione.pdf"]
    (folder / MANIFEST).write_text(json.dumps({"../fuori": digest, str(outside): digest}), encoding="utf-8")
    publish(folder, SECOND)
    assert outside.exists()


def test_file_open_in_word_is_a_clear_error_and_changes_nothing(folder, monkeypatch):
    rename = Path.rename

    def as_on_windows(source, target):
        if source.name == "relazione.docx":
            raise PermissionError(13, "in uso")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", as_on_windows)
    with pytest.raises(InputError, match=r"relazione\.docx: il file è aperto in un altro programma"):
        publish(folder, SECOND)
    assert contents(folder) == FIRST


@pytest.mark.parametrize("step", range(7))
def test_ctrl_c_at_any_step_leaves_the_earlier_report(folder, monkeypatch, step):
    rename, calls = Path.rename, iter(range(100))

    def interrupted(source, target):
        if next(calls) == step:
            raise KeyboardInterrupt
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", interrupted)
    with pytest.raises(KeyboardInterrupt):
        publish(folder, SECOND)
    assert contents(folder) == FIRST
    assert publish(folder, SECOND) == []


def test_folder_in_the_way_is_refused(folder):
    (folder / "relazione.html").mkdir()
    with pytest.raises(InputError, match="esiste già una cartella"):
        publish(folder, {**SECOND, "relazione.html": b"html"})
    assert contents(folder) == FIRST
