"""Writing files so that nothing is ever lost or left half written."""

from __future__ import annotations

import contextlib
import os
import stat
import zlib
from collections.abc import Iterable, Iterator

from oddcheck.errors import InputError

Path = str | os.PathLike[str]


def write_atomically(path: Path, data: bytes | str | Iterable[bytes | str]) -> None:
    """Replace a file with the data, or leave it as it was. A name ending in `.gz` is gzipped."""
    name = os.fspath(path)
    pieces = [data] if isinstance(data, bytes | str) else data
    chunks: Iterable[bytes] = (p.encode() if isinstance(p, str) else p for p in pieces)
    if name.lower().endswith(".gz"):
        chunks = _gzipped(chunks)
    try:
        if _is_stream(name):
            with open(name, "wb") as stream:
                stream.writelines(chunks)
        else:
            _replace(os.path.realpath(name), chunks)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", name) from None
    except UnicodeEncodeError:
        raise InputError("cannot be written: a name is not valid Unicode", name) from None


def refuse_overwrite(inputs: Iterable[Path | None], outputs: Iterable[Path | None]) -> None:
    """Before any work, refuse an output that is an input, another output, or in no folder."""
    taken = {_identity(path): "an input" for path in inputs if path is not None}
    for path in outputs:
        if path is None or _is_stream(name := os.fspath(path)):
            continue
        if os.path.isdir(name):
            raise InputError("cannot be written: it is a folder", name)
        if not name or not os.path.isdir(os.path.dirname(os.path.realpath(name))):
            raise InputError("cannot be written: its folder does not exist", name)
        if role := taken.get(_identity(name)):
            raise InputError(f"is also {role} of this command; choose another output", name)
        taken[_identity(name)] = "another output"


def _identity(path: Path) -> tuple[int, int] | str:
    try:
        status = os.stat(path)
    except OSError:
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


def _is_stream(name: str) -> bool:
    """Whether this is a pipe or a device, which must be written to and not replaced."""
    return os.path.exists(name) and not os.path.isfile(name) and not os.path.isdir(name)


def _replace(target: str, chunks: Iterable[bytes]) -> None:
    draft = os.path.join(os.path.dirname(target), f".oddcut-{os.urandom(8).hex()}.part")
    try:
        with open(draft, "xb") as file:
            with contextlib.suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(draft)


def _gzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """A gzip stream with no name or time in its header, so that equal data gives equal bytes."""
    packer = zlib.compressobj(level=3, wbits=31)
    yield from map(packer.compress, chunks)
    yield packer.flush()
