"""A Modbus TCP server on loopback that can misbehave."""

import contextlib
import socket
import struct
import threading

READ_COILS, WRITE_COIL = 1, 5


class Manifold:
    def __init__(self, clock, offset=0):
        #: How far above their addresses the coils are read; None if they cannot be.
        self.clock, self.offset = clock, offset
        self.on, self.units, self.history = set(), set(), []
        self.refused, self.stuck = set(), set()
        #: The seconds of a request, and what becomes of the next ones: "silence" or "hang up".
        self.delay, self.faults = 0, []
        self.is_gone = False
        self.listener = socket.create_server(("127.0.0.1", 0))
        threading.Thread(target=self.accept, daemon=True).start()

    def settings(self):
        return {"link": "modbus", "host": "127.0.0.1", "port": self.listener.getsockname()[1]}

    def close(self):
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                threading.Thread(target=self.serve, args=[self.listener.accept()[0]], daemon=True).start()

    def answer(self, function, address, value):
        if function == WRITE_COIL and address not in self.refused:
            if address not in self.stuck:
                (self.on.add if value else self.on.discard)(address)
            self.history.append((self.clock.time, frozenset(self.on)))
            return struct.pack(">BHH", function, address, value)
        if function == READ_COILS and self.offset is not None:
            bits = sum((address + bit - self.offset in self.on) << bit for bit in range(value))
            size = (value + 7) // 8
            return bytes([function, size]) + bits.to_bytes(size, "little")
        return bytes([function | 0x80, 2])

    def serve(self, connection):
        with connection, contextlib.suppress(OSError):
            while (request := connection.recv(12, socket.MSG_WAITALL)) and not self.is_gone:
                number, _, _, unit, *fields = struct.unpack(">HHHBBHH", request)
                self.units.add(unit)
                self.clock.time += self.delay
                answer, fault = self.answer(*fields), self.faults.pop(0) if self.faults else None
                if fault == "hang up":
                    return
                if not fault:
                    connection.sendall(struct.pack(">HHHB", number, 0, len(answer) + 1, unit) + answer)
