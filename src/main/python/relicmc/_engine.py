"""This process's warm Java engine: its life, and the calls that it serves."""

import atexit
import itertools
import os
import threading
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from queue import SimpleQueue
from typing import Optional

from ._functions import Function
from ._java import VARIABLES
from ._message import NO_MATRIX, NO_VECTOR, Array, Kind, Message
from ._pipes import Died, Pipes
from ._progress import Progress

_counter = itertools.count(1)


def new_number() -> int:
    """A number for a call or a model, which fits in 32 bits."""
    return next(_counter) % 2**31


class Engine:
    """One Java process. Any thread may call it, and a function that it calls back may call it again."""

    def __init__(self) -> None:
        self.variables = [os.environ.get(name) for name in VARIABLES]
        self.pipes = Pipes()
        #: Whether a newer engine has taken over, so that this one ends with its last call.
        self.retired = False
        self._dropped: deque[int] = deque()

    def call(self, kind: int, functions: Mapping[str, Function], subject: int = 0, text: str = "",
             vector: Array = NO_VECTOR, matrix: Array = NO_MATRIX, progress: Optional[Progress] = None) -> Message:
        """Sends a request, evaluates on this thread the functions that Java asks for, and returns the answer.

        Any exception, Ctrl-C among them, stops Java's work before it passes on.
        """
        pipes, call = self.pipes, new_number()
        try:
            pipes.inboxes[call] = SimpleQueue()
            if self._dropped:
                self._send_drops(True)
            pipes.send(Message(kind, call, subject, text, vector, matrix))
            while (message := pipes.receive(call)).kind != Kind.DONE:
                if message.kind == Kind.EVALUATE:
                    values = functions[message.text].evaluate(message.vector, message.matrix, progress)
                    pipes.send(Message(Kind.VALUES, call, message.subject, matrix=values))
                elif progress:
                    progress.draw(message.text)
            return message
        except BaseException:
            self._stop(call)
            raise
        finally:
            pipes.inboxes.pop(call, None)
            if self.retired and not pipes.inboxes:
                pipes.close()

    def _stop(self, call: int) -> None:
        """Waits until a call has ended. A second Ctrl-C ends Java instead."""
        try:
            if not self.pipes.closed and call in self.pipes.inboxes:
                self.pipes.send(Message(Kind.STOP, call))
                while self.pipes.receive(call).kind != Kind.DONE:
                    pass
        except Died:
            pass
        except BaseException:
            self.pipes.close()
            raise

    def drop(self, model: int) -> None:
        """Frees a model. The garbage collector calls this at any moment, even in the middle of a write."""
        self._dropped.append(model)
        self._send_drops(False)

    def _send_drops(self, wait: bool) -> None:
        with suppress(IndexError, Died):
            while not self.pipes.closed:
                model = self._dropped.popleft()
                if not self.pipes.send(Message(Kind.DROP, 0, model), wait):
                    self._dropped.append(model)
                    return


_starting = threading.RLock()
_current: Optional[Engine] = None


def engine() -> Engine:
    """This process's engine. Another starts if it has died, or if Java's options have changed."""
    # A process that was just killed still seems alive. Java answers at once the order to stop a call that it lacks.
    with suppress(Died):
        _latest().call(Kind.STOP, {})
    return _latest()


def _latest() -> Engine:
    global _current
    with _starting:
        old = _current
        if old and old.pipes.alive and old.variables == [os.environ.get(name) for name in VARIABLES]:
            return old
        if old:
            old.retired = True
            if not old.pipes.inboxes:
                old.pipes.close()
        _current = Engine()
        return _current


@atexit.register
def _end() -> None:
    if _current:
        _current.pipes.close()


def _leave_to_parent() -> None:
    global _current, _starting
    Pipes.disown_all()
    _current, _starting = None, threading.RLock()


if hasattr(os, "register_at_fork"):
    # The lock keeps a fork from copying pipes that are still being made.
    os.register_at_fork(before=lambda: _starting.acquire(), after_in_parent=lambda: _starting.release(),
                        after_in_child=_leave_to_parent)
