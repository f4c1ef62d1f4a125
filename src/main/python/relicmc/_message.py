"""What crosses the pipes. Java's engine/Message describes the kinds and the bytes."""

import struct
from enum import IntEnum
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

Array = NDArray[numpy.float64]
Kind = IntEnum("Kind", "COMMAND OPEN QUESTION DROP STOP VALUES EVALUATE PROGRESS DONE", start=0)
HEADER = struct.Struct("<7i4x")
DOUBLE = numpy.dtype("<f8")
NO_VECTOR: Array = numpy.empty(0, DOUBLE)
NO_MATRIX: Array = numpy.empty((0, 0), DOUBLE)


class Message(NamedTuple):
    """One message. Its arrays hold little-endian doubles, and those that were read are read-only."""

    kind: int
    call: int
    subject: int = 0
    text: str = ""
    vector: Array = NO_VECTOR
    matrix: Array = NO_MATRIX

    def encoded(self) -> bytes:
        """Its bytes."""
        words = self.text.encode()
        header = HEADER.pack(self.kind, self.call, self.subject, len(words), len(self.vector), *self.matrix.shape)
        return b"".join((header, self.vector.tobytes(), self.matrix.tobytes(), words))


def size(start: bytes) -> int:
    """The number of bytes in the message that begins with these, which hold at least its header."""
    _, _, _, words, length, rows, columns = HEADER.unpack_from(start)
    return int(HEADER.size + 8 * (length + rows * columns) + words)


def decoded(data: bytes) -> Message:
    """The message with these bytes."""
    kind, call, subject, words, length, rows, columns = HEADER.unpack_from(data)
    vector = numpy.ndarray(length, DOUBLE, data, HEADER.size) if length else NO_VECTOR
    matrix: Array = numpy.ndarray((rows, columns), DOUBLE, data, HEADER.size + 8 * length)
    return Message(kind, call, subject, data[len(data) - words:].decode(), vector, matrix)
