"""One Java process, and the two pipes that every thread of Python shares with it."""

import io
import os
import subprocess
import tempfile
import threading
import weakref
from queue import Empty, SimpleQueue
from typing import Any, Optional

from ._errors import RelicmcError, failure
from ._java import PACKAGE, launch
from ._message import HEADER, Message, decoded, size

PIPE_BYTES = 1 << 16
#: Java ends within three seconds of its pipe's closing.
PATIENCE_SECONDS = 5


class Died(RelicmcError):
    """The Java process has ended."""


class Pipes:
    """Starts Java, which ends when its standard input closes, and so whenever Python does.

    No thread is kept to read: it would slow each call, and make a fork unsafe. One of the threads that wait reads
    for all.

    Ctrl-C can land between any two steps of Python's. So each read or write is recorded in the same step, by
    list.extend(map(...)), and a message that was cut short is finished by the next thread to use its pipe.
    """

    _all: "weakref.WeakSet[Pipes]" = weakref.WeakSet()

    def __init__(self) -> None:
        #: The queue of each call in progress, by its number. None in one only wakes its thread.
        self.inboxes: dict[int, "SimpleQueue[Optional[bytes]]"] = {}
        self.closed = False
        self._writing = threading.Lock()
        self._reader: dict[str, int] = {}
        #: The message being written with the size of each write so far, and the parts of the one being read.
        self._outgoing: tuple[bytes, list[int]] = b"", []
        self._incoming: list[bytes] = []
        self._printed = tempfile.TemporaryFile(buffering=0)
        self._process, self._answers = start(self._printed)
        assert self._process.stdin
        self._requests = self._process.stdin
        Pipes._all.add(self)
        # Other threads may still read these after Java has ended.
        for stream in self._answers, self._printed:
            weakref.finalize(self, stream.close)

    @property
    def alive(self) -> bool:
        """Whether Java may still answer."""
        return not self.closed and self._process.poll() is None

    def send(self, message: Message, wait: bool = True) -> bool:
        """Writes a message, and returns True. Without `wait` it does neither while a write is in progress."""
        if not wait and self._writing.locked():
            return False
        with self._writing:
            self._flush()
            self._outgoing = message.encoded(), []
            self._flush()
        return True

    def _flush(self) -> None:
        data, written = self._outgoing
        try:
            while sum(written) < len(data):
                written.extend(map(self._requests.write, [memoryview(data)[sum(written):]]))
        except TimeoutError:
            # A pipe has no timeout, so this is from the user's handler of an alarm.
            raise
        except (OSError, ValueError):
            raise self._death() from None

    def receive(self, call: int) -> Message:
        """Waits for the next message of a call."""
        inbox = self.inboxes[call]
        while True:
            try:
                # setdefault is the lock, because an interrupt cannot hide who holds it.
                while inbox.empty() and self._reader.setdefault("call", call) == call:
                    if inbox.empty():
                        self._read()
            finally:
                if self._reader.get("call") == call:
                    del self._reader["call"]
                    if len(self.inboxes) > 1:
                        self._wake_others(inbox)
            try:
                data = inbox.get(timeout=0.1)
            except Empty:
                continue
            if data:
                return decoded(data)

    def _wake_others(self, inbox: "SimpleQueue[Optional[bytes]]") -> None:
        for other in list(self.inboxes.values()):
            if other is not inbox and other.empty():
                other.put(None)

    def _read(self) -> None:
        """Moves one message to its inbox. An interrupt may deliver it twice, but cannot lose it."""
        data = self._first(size(self._first(HEADER.size)))
        inbox = self.inboxes.get(HEADER.unpack_from(data)[1])
        if inbox is not None:
            inbox.put(data)
        self._incoming.clear()

    def _first(self, count: int) -> bytes:
        """At least so many bytes of the incoming message, and none of the next."""
        parts = self._incoming
        while (missing := count - sum(map(len, parts))) > 0:
            parts.extend(map(self._answers.read, [min(missing, PIPE_BYTES)]))
            if not parts[-1]:
                raise self._death()
        return b"".join(parts)

    def _death(self) -> Died:
        """The error for the end of Java, with whatever it or the launcher printed."""
        self.close()
        self._printed.seek(max(0, os.fstat(self._printed.fileno()).st_size - 8000))
        said = self._printed.read().decode(errors="replace")
        return Died(str(failure(self._process.returncode, said)))

    def close(self) -> None:
        """Ends Java, and waits until it has gone. A run first saves its checkpoint."""
        self.closed = True
        self._requests.close()
        try:
            self._process.wait(PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            pass
        finally:
            self._process.kill()
            self._process.wait()

    @staticmethod
    def disown_all() -> None:
        """In a forked child, lets go of the parent's pipes, which would keep its Java alive."""
        for pipes in list(Pipes._all):
            pipes.closed = True
            pipes._process.returncode = 0
            pipes._requests.close()
            pipes._answers.close()


def start(printed: Any) -> "tuple[subprocess.Popen[bytes], Any]":
    """Starts the engine, out of reach of a terminal's Ctrl-C, and gives the stream of its answers too."""
    words, environment = launch("org.relicmc.engine.Engine")
    common: dict[str, Any] = {"env": environment, "stdin": subprocess.PIPE, "stderr": printed, "bufsize": 0}
    if os.name == "nt":
        try:
            # A folder in which a process runs cannot be deleted here.
            process = subprocess.Popen(words, stdout=subprocess.PIPE, cwd=PACKAGE, **common,
                                       creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP"))
        except FileNotFoundError:
            raise RelicmcError("relicmc needs Java 17 or later") from None
        return process, process.stdout
    ours, theirs = os.pipe()
    answers = io.FileIO(ours)
    with io.FileIO(theirs, "w"):
        return subprocess.Popen([*words, f"/dev/fd/{theirs}"], stdout=printed, pass_fds=[theirs],
                                cwd=None if os.stat(os.curdir).st_nlink else PACKAGE,
                                start_new_session=True, **common), answers
