"""Output that may fail in one place without costing the rest."""

from __future__ import annotations

import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO, cast

from oddcheck.errors import InputError

CLOSED = 141  # the exit code of a program that SIGPIPE ends


class Guarded:
    """A standard stream that keeps its first error, and raises none."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.error: OSError | None = None

    def write(self, text: str) -> int:
        self._attempt(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _attempt(self, action: Callable[..., object], *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            self.error = self.error or error

    def finish(self) -> None:
        self.flush()
        if self.error:  # Python would flush once more at exit, and then exit with 120.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())


@contextmanager
def guarded_streams() -> Iterator[Guarded]:
    """Guard standard output and standard error, and yield the first."""
    before = sys.stdout, sys.stderr
    guards = [Guarded(stream or _closed(n)) for n, stream in enumerate(before, 1)]
    for stream in before:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.stdout, sys.stderr = cast(list[TextIO], guards)
    try:
        yield guards[0]
    finally:
        sys.stdout, sys.stderr = before
        for guard in guards:
            guard.finish()


def _closed(descriptor: int) -> TextIO:
    """Stands in for a stream that was closed from the start. Writing to it fails.

    It takes the stream's descriptor, or else the next file to be opened would.
    """
    unwritable = os.open(os.devnull, os.O_RDONLY)
    try:
        os.fstat(descriptor)
    except OSError:
        os.dup2(unwritable, descriptor)
    os.set_inheritable(unwritable, True)
    return open(unwritable, "w", errors="backslashreplace", closefd=False)


def exit_code(stdout: Guarded, code: int) -> int:
    """The code of a command that ended with `code`, and whose answer may not have been printed."""
    stdout.flush()
    if stdout.error is None or code not in (0, 3):
        return code
    if stdout.error.errno in (errno.EPIPE, errno.EBADF):
        return CLOSED
    return fail(f"standard output cannot be written: {stdout.error.strerror}", 2)


def fail(message: str, code: int) -> int:
    print(f"oddcut: {printable(message)}", file=sys.stderr)
    return code


def printable(line: str) -> str:
    """Text from a file must neither start another line nor steer the terminal."""
    if line.isprintable():
        return line
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)


class Writes:
    """The files of one command. One that cannot be written is reported, and the rest go on."""

    def __init__(self) -> None:
        self.code = 0  # the exit code that the failures call for

    def attempt(self, write: Callable[..., object], *arguments: Any) -> bool:
        """Whether `write(*arguments)` went well."""
        sys.stdout.flush()  # The file may be standard output itself.
        try:
            write(*arguments)
        except InputError as error:
            closed = isinstance(error.__cause__, BrokenPipeError)
            self.code = (self.code or CLOSED) if closed else fail(str(error), 2)
        except MemoryError:
            self.code = fail("out of memory, so a file was not written", 2)
        else:
            return True
        return False
