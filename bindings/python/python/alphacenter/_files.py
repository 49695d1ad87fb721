"""Temporary files for the readers, and saving a result without losing a file."""

import os
import shutil
import tempfile
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import TypeGuard

from ._types import FilePath


def is_path(value: object) -> TypeGuard[FilePath]:
    return isinstance(value, str | os.PathLike)


class Scratch:
    """A temporary folder, which is made at its first use."""

    def __init__(self) -> None:
        self._folder: Path | None = None
        #: What messages call each file.
        self.names: dict[str, str] = {}

    def path(self, file: str, name: str) -> Path:
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="alphacenter-"))
        self.names[str(self._folder / file)] = name
        return self._folder / file

    def remove(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)


def check_output(path: FilePath, inputs: Iterable[Path]) -> Path:
    """The file that `path` leads to, if it can be written and is none of the `inputs`."""
    if not is_path(path):
        raise ValueError(f"expected the path of a file to write, not {path!r}")
    target = Path(path).resolve()
    if target.exists() and any(file.exists() and target.samefile(file) for file in inputs):
        raise ValueError(f"cannot write {path}: it is an input")
    if target.is_dir():
        raise IsADirectoryError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise FileNotFoundError(f"cannot write {path}: its folder does not exist")
    return target


def save(path: FilePath, content: bytes, inputs: Iterable[Path]) -> None:
    """Replaces the file in one step, so that a failure leaves the old one whole."""
    target = check_output(path, inputs)
    if target.exists() and not target.is_file():
        target.write_bytes(content)
        return
    draft = target.with_name(f".{uuid.uuid4().hex}.draft")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
