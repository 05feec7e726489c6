"""Stand-ins for valve controllers, which record what their outputs are set to."""

import asyncio
import logging
import os
import threading
import time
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
    def __init__(self):
        #: The time of each change, and the outputs that are then on.
        self.history = []
        self.on = set()
        #: The seconds that each message takes.
        self.delay = 0

    def record(self, levels):
        time.sleep(self.delay)
        self.on = {output for output in self.on | set(levels) if levels.get(output, True)}
        self.history.append((time.monotonic(), frozenset(self.on)))


class Manifold(Recorder):
    """A pymodbus server on loopback."""

    def __init__(self):
        super().__init__()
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
    """Speaks Firmata on a pseudo-terminal. Like StandardFirmata, it sets only pins that are outputs."""

    def __init__(self):
        super().__init__()
        self.own, self.other = os.openpty()
        tty.setraw(self.other)
        self.is_cut, self.outputs = False, set()
        threading.Thread(target=self.serve, daemon=True).start()

    def settings(self):
        return {"link": "firmata", "device": os.ttyname(self.other)}

    def connect(self):
        self.is_cut = False
        os.write(self.own, bytes([0xF9, 2, 5]))

    def cut(self):
        """The board restarts, as it does when its cable is pulled."""
        self.is_cut, self.outputs = True, set()
        self.record(dict.fromkeys(self.on, False))

    def serve(self):
        def byte():
            return os.read(self.own, 1)[0]

        while True:
            command = byte()
            data = [] if command == 0xF9 else [byte(), byte()]
            assert command in (0xF4, 0xF9) or command >> 4 == 9
            assert all(each < 128 for each in data)
            if self.is_cut:
                continue
            if command == 0xF9:
                os.write(self.own, bytes([0xF9, 2, 5]))
            elif command == 0xF4:
                (self.outputs.add if data[1] == 1 else self.outputs.discard)(data[0])
            else:
                first, bits = 8 * (command & 15), data[0] | data[1] << 7
                self.record({pin: bool(bits >> pin - first & 1) for pin in self.outputs if 0 <= pin - first < 8})
