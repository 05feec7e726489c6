"""A Modbus TCP manifold, through pymodbus."""

from __future__ import annotations

import inspect
import itertools
import logging
import socket
from typing import Any

from .errors import LinkError, Refusal
from .link import REPLY_SECONDS, Link, need_package

#: With these exception codes, a gateway says that it cannot reach the device.
GATEWAY_CODES = (10, 11)
CAUSES = {1: "it does not know the request", 2: "it has no such coil",
          4: "it reports a fault, or its watchdog has run out", 6: "it is busy"}
COILS_PER_READ = 256


class ModbusLink(Link):
    # A WAGO has its inputs at the addresses to which its outputs are written, and its outputs 512 above.
    offsets = (0, 512)

    def __init__(self, host: str, port: int, unit: int) -> None:
        self.host, self.port, self.unit = host, port, unit
        self.client: Any = None
        self.options: dict[str, int] = {}
        #: Whether every request on this connection has had its reply.
        self.is_in_step = False
        # pymodbus has moved its client between versions.
        clients = need_package("pymodbus.client", "pymodbus")
        if not hasattr(clients, "ModbusTcpClient"):
            clients = need_package("pymodbus.client.sync", "pymodbus")
        self.clients = clients
        logging.getLogger("pymodbus").setLevel(logging.CRITICAL)

    def claims(self, outputs: list[int]) -> list[str]:
        """Each coil by itself, since two chips may share a manifold."""
        try:
            # The lowest is an IPv4 address if there is one, so that a name and its number make the same claim.
            _, address = min((each[0], str(each[4][0])) for each in socket.getaddrinfo(self.host, self.port))
        except (OSError, UnicodeError) as error:
            raise LinkError(f"the host {self.host} was not found: {error}") from None
        return [f"coil {coil} of unit {self.unit} at {address}, port {self.port}" for coil in outputs]

    def open(self, outputs: list[int]) -> None:
        self.close()
        # With no retries at all, pymodbus 3.7.4 does not read the reply.
        self.client = self.clients.ModbusTcpClient(self.host, port=self.port, timeout=REPLY_SECONDS, retries=1)
        # Both the name and the default of the unit depend on the version.
        names = inspect.signature(self.client.write_coil).parameters
        self.options = {next((name for name in ("device_id", "slave") if name in names), "unit"): self.unit}
        if not self.client.connect():
            raise LinkError(f"nothing answers at {self.host}, port {self.port}")
        self.is_in_step = True

    def request(self, method: str, address: int, **fields: int) -> Any:
        # On a new connection, no late reply can pass for this one's.
        if not self.is_in_step:
            self.open([])
        self.is_in_step = False
        try:
            answer = getattr(self.client, method)(address, **fields, **self.options)
        except Exception as error:  # pymodbus raises its own errors, and also those of sockets.
            raise LinkError(f"no reply from {self.host}, port {self.port}: {error}") from error
        # Older versions return the error of a missing reply.
        if isinstance(answer, Exception) or (answer.isError() and answer.exception_code in GATEWAY_CODES):
            raise LinkError(f"no reply from {self.host}, port {self.port}: {answer}")
        self.is_in_step = True
        return answer

    def write(self, levels: dict[int, bool]) -> None:
        # One refusal must not keep the other valves from closing.
        answers = {coil: self.request("write_coil", coil, value=level) for coil, level in levels.items()}
        for coil, answer in answers.items():
            if answer.isError():
                cause = CAUSES.get(answer.exception_code, "it gives no known cause")
                raise Refusal(f"the controller refuses to set coil {coil}: {cause} (exception {answer.exception_code})")

    def read(self, addresses: list[int]) -> list[bool] | None:
        if max(addresses) > 65535:
            return None
        levels: dict[int, bool] = {}
        for _, group in itertools.groupby(sorted(addresses), lambda address: address // COILS_PER_READ):
            near = list(group)
            count = near[-1] + 1 - near[0]
            answer = self.request("read_coils", near[0], count=count)
            if answer.isError() or len(answer.bits) < count:
                return None
            levels.update(enumerate(answer.bits[:count], near[0]))
        return [bool(levels[address]) for address in addresses]

    def close(self) -> None:
        self.is_in_step = False
        if self.client:
            self.client.close()
