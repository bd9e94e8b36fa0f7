"""Writing files so that nothing is ever lost or left half written."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import stat
import zlib
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from oddcheck.errors import InputError

Path = str | os.PathLike[str]

_DESCRIPTORS = re.compile(r"/dev/fd|/proc/(?P<process>[0-9]+)(/task/[0-9]+)?/fd")


def write_atomically(path: Path, data: bytes | str | Iterable[bytes | str]) -> None:
    """Replace a file with the data, or leave it as it was. A name ending in `.gz` is gzipped.

    A pipe, a device or a redirected stream is written to, and never replaced.
    """
    name = os.fspath(path)
    pieces = [data] if isinstance(data, bytes | str) else data
    chunks: Iterable[bytes] = (p.encode() if isinstance(p, str) else p for p in pieces)
    if name.lower().endswith(".gz"):
        chunks = _gzipped(chunks)
    with _explained(name):
        stream = _stream(name)
        if stream is None:
            _replace(name, chunks)
        else:
            with open(os.dup(stream), "wb") if isinstance(stream, int) else open(name, "ab") as out:
                out.writelines(chunks)


def check_outputs(inputs: Iterable[Path | None], outputs: Iterable[Path | None]) -> None:
    """Before any work, refuse an output that cannot be written, or is an input or other output."""
    taken = {_identity(path): "an input" for path in inputs if path is not None}
    for name in (os.fspath(path) for path in outputs if path is not None):
        with _explained(name):
            stream = _stream(name)
            role = taken.get(_identity(name))
            if role and (stream is None or os.path.isfile(name)):
                raise InputError(f"is also {role} of this command; choose another output", name)
            if stream is None:
                taken[_identity(name)] = "another output"
                with _draft(name) as file:
                    file.write(b"\n")  # A full disk may still take an empty file.
            elif isinstance(stream, int):
                os.write(stream, b"")


@contextlib.contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "it is not open for writing" if error.errno == errno.EBADF else error.strerror
        raise InputError(f"cannot be written: {cause or error}", name) from error
    except UnicodeEncodeError:
        raise InputError("cannot be written: a name is not valid Unicode", name) from None


def _identity(path: Path) -> tuple[int, int] | str:
    try:
        status = os.stat(path)
    except OSError:
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


def _stream(name: str) -> int | str | None:
    """The descriptor or the name of what must be written in place; None for an ordinary file."""
    try:
        status = os.stat(name)
    except FileNotFoundError:
        return _descriptor(name)
    if stat.S_ISDIR(status.st_mode):
        raise OSError("it is a folder")
    if (descriptor := _descriptor(name)) is not None:
        return descriptor
    if stat.S_ISSOCK(status.st_mode) or stat.S_ISBLK(status.st_mode):
        raise OSError("it is a socket or a disk")
    if _is_read_only(name):
        raise OSError("it is read-only")
    if not stat.S_ISREG(status.st_mode):
        return name
    for descriptor in 1, 2:  # as in `--sol log >> log`
        with contextlib.suppress(OSError):
            if os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _descriptor(name: str) -> int | str | None:
    """The descriptor that a name such as /dev/stdout leads to; the name, if another process's."""
    link = name
    while True:  # A loop of links has already failed in os.stat.
        folder, last = os.path.split(link)
        if (match := _DESCRIPTORS.fullmatch(os.path.realpath(folder))) and last.isdecimal():
            if not os.path.lexists(link):
                raise OSError("it is not open for writing")
            return int(last) if match["process"] in (None, str(os.getpid())) else name
        if not os.path.islink(link):
            return None
        link = os.path.join(folder, os.readlink(link))


def _is_read_only(name: str) -> bool:
    """The system lets root write anything, so the mode's bits count too."""
    return not os.stat(name).st_mode & 0o222 or not os.access(name, os.W_OK)


@contextlib.contextmanager
def _draft(name: str) -> Iterator[BinaryIO]:
    """A new file beside the one named, which is gone afterwards unless it was renamed."""
    folder = os.path.dirname(os.path.realpath(name))
    if not os.path.basename(name) or not os.path.isdir(folder):
        raise OSError("its folder does not exist")
    if _is_read_only(folder):
        raise OSError("its folder is read-only")
    draft = os.path.join(folder, f".oddcut-{os.urandom(8).hex()}.part")
    try:
        with open(draft, "xb") as file:
            yield file
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(draft)


def _replace(name: str, chunks: Iterable[bytes]) -> None:
    with _draft(name) as file:
        with contextlib.suppress(FileNotFoundError):
            earlier = os.stat(name)
            with contextlib.suppress(OSError):  # Only root may give a file away.
                os.chown(file.name, earlier.st_uid, earlier.st_gid)
            os.chmod(file.name, stat.S_IMODE(earlier.st_mode))
        file.writelines(chunks)
        file.flush()
        os.fsync(file.fileno())
        os.replace(file.name, os.path.realpath(name))


def _gzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """A gzip stream with no name or time in its header, so that equal data gives equal bytes."""
    packer = zlib.compressobj(level=3, wbits=31)
    yield from map(packer.compress, chunks)
    yield packer.flush()
