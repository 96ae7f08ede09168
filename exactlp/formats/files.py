"""The one place where files are opened: decompression and decoding in, atomic writes out."""

from __future__ import annotations

import os
from contextlib import suppress
from importlib import import_module
from typing import TypeAlias

from exactlp.errors import InputError

Path: TypeAlias = str | os.PathLike[str]

_MAGIC = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
_COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


def read_text(path: Path) -> str:
    """A file's text, decompressed if its content says that it is compressed."""
    source = os.fspath(path)
    try:
        with open(source, "rb") as file:
            content = file.read()
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}", source) from None
    for magic, module in _MAGIC.items():
        if content.startswith(magic):
            try:
                content = import_module(module).decompress(content)
            except Exception as error:  # each decompressor has errors of its own
                raise InputError(f"cannot decompress it: {error}", source) from None
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError("this is not UTF-8 text", source, line) from None


def extension(path: Path) -> str:
    """The extension in lower case, not counting that of a compressor."""
    stem, last = os.path.splitext(os.fspath(path).lower())
    return os.path.splitext(stem)[1] if last in _COMPRESSORS else last


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 atomically, compressed if the extension asks for it."""
    content = text.encode()
    if module := _COMPRESSORS.get(os.path.splitext(os.fspath(path).lower())[1]):
        content = import_module(module).compress(content)
    write_bytes(path, content)


def write_bytes(path: Path, content: bytes) -> None:
    """Replace a file whole or not at all. A device or a pipe is written to directly."""
    special = os.path.exists(path) and not os.path.isfile(path)
    target = os.fspath(path) if special else os.path.realpath(path)
    draft = target if special else f"{target}.{os.urandom(4).hex()}.tmp"
    try:
        with open(draft, "wb") as file:
            file.write(content)
        if not special:
            with suppress(FileNotFoundError):
                os.chmod(draft, os.stat(target).st_mode)
            os.replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror}", os.fspath(path)) from None
    finally:
        if not special:
            with suppress(OSError):
                os.remove(draft)
