"""Stand-ins for valve controllers, which record on a simulated clock what their outputs are set to."""

import asyncio
import logging
import os
import threading
import tty

from pymodbus import datastore

# Debian has pymodbus 3.0, and conda-forge a version in which the server has moved.
try:
    from pymodbus.datastore import ModbusDeviceContext
    from pymodbus.server import ModbusTcpServer
    REUSE = {}
except ImportError:
    from pymodbus.datastore import ModbusSlaveContext as ModbusDeviceContext
    from pymodbus.server.async_io import ModbusTcpServer
    REUSE = {"allow_reuse_address": True}

logging.disable(logging.CRITICAL)


class Recorder:
    def __init__(self, clock):
        self.clock = clock
        #: The time of each change, and the outputs that are then on.
        self.history = []
        self.on = set()
        #: The seconds that each message takes.
        self.delay = 0

    def record(self, levels):
        self.clock.time += self.delay
        self.on = {output for output in self.on | set(levels) if levels.get(output, True)}
        self.history.append((self.clock.time, frozenset(self.on)))


class Manifold(Recorder):
    """A pymodbus server on loopback."""

    def __init__(self, clock):
        super().__init__(clock)
        self.loop, self.port = asyncio.new_event_loop(), 0
        threading.Thread(target=self.loop.run_forever, daemon=True).start()
        self.connect()

    def settings(self):
        return {"link": "modbus", "host": "127.0.0.1", "port": self.port}

    def listener(self):
        return getattr(self.server, "transport", None) or getattr(self.server, "server", None)

    def connect(self):
        manifold = self

        class Device(ModbusDeviceContext):
            def setValues(self, function, address, values):
                super().setValues(function, address, values)
                manifold.record(dict(enumerate(values, address)))

        async def start():
            context = datastore.ModbusServerContext(Device(co=datastore.ModbusSequentialDataBlock(0, [False] * 200)))
            self.server = ModbusTcpServer(context, address=("127.0.0.1", self.port), **REUSE)
            self.task = asyncio.create_task(self.server.serve_forever())
            while not self.listener():
                await asyncio.sleep(0.01)
                assert not self.task.done(), self.task.exception()
            self.port = self.listener().sockets[0].getsockname()[1]

        asyncio.run_coroutine_threadsafe(start(), self.loop).result()

    def cut(self):
        async def stop():
            self.listener().close()
            for connection in list(self.server.active_connections.values()):
                connection.transport.abort()

        asyncio.run_coroutine_threadsafe(stop(), self.loop).result()


class Board(Recorder):
    """Speaks Firmata on a pseudo-terminal. Like StandardFirmata, it sets only pins that it has and that are outputs."""

    def __init__(self, clock, pins=70):
        super().__init__(clock)
        self.own, self.other = os.openpty()
        tty.setraw(self.other)
        self.pins, self.is_cut, self.outputs = pins, False, set()
        #: When each command came, and how many of the next replies are lost.
        self.heard, self.lost_replies = [], 0
        threading.Thread(target=self.serve, daemon=True).start()

    def settings(self):
        return {"link": "firmata", "device": os.ttyname(self.other)}

    def connect(self):
        """It greets with its version and the name of its firmware."""
        self.is_cut = False
        os.write(self.own, bytes([0xF9, 2, 5, 0xF0, 0x79, 2, 5, ord("S"), 0, 0xF7]))

    def cut(self):
        """The board restarts, as it does when its cable is pulled."""
        self.is_cut, self.outputs = True, set()
        self.record(dict.fromkeys(self.on, False))

    def answer(self, query, pin=None):
        if query == 0x6B:
            modes = [[0, 1, 1, 1, 0x7F] if each >= 2 else [0x7F] for each in range(self.pins)]
            return [0x6C, *sum(modes, [])]
        assert query == 0x6D
        return [0x6E, pin, *([int(pin in self.outputs), int(pin in self.on)] if pin < self.pins else [])]

    def serve(self):
        def byte():
            return os.read(self.own, 1)[0]

        while True:
            command = byte()
            data = [] if command == 0xF9 else list(iter(byte, 0xF7)) if command == 0xF0 else [byte(), byte()]
            self.heard.append(self.clock.time)
            assert command in (0xF0, 0xF4, 0xF9) or command >> 4 == 9
            assert all(each < 128 for each in data)
            if self.is_cut:
                continue
            if command == 0xF9 and self.lost_replies:
                self.lost_replies -= 1
            elif command == 0xF9:
                os.write(self.own, bytes([0xF9, 2, 5]))
            elif command == 0xF0:
                os.write(self.own, bytes([0xF0, *self.answer(*data), 0xF7]))
            elif command == 0xF4:
                (self.outputs.add if data[1] == 1 and data[0] < self.pins else self.outputs.discard)(data[0])
            else:
                first, bits = 8 * (command & 15), data[0] | data[1] << 7
                self.record({pin: bool(bits >> pin - first & 1) for pin in self.outputs if 0 <= pin - first < 8})
