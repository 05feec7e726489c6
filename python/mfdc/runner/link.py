"""What the runner needs of a link to a controller."""

from __future__ import annotations

import abc
import importlib
from typing import Any

from .errors import UserError

#: How long a reply may take. Some versions of pymodbus round this down to whole seconds.
REPLY_SECONDS = 1


def need_package(module: str, package: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise UserError(f"this link needs the Python package {package}: {error}") from None


class Link(abc.ABC):
    """Each method returns only once the controller has answered, and can be called again after it has failed."""

    #: How far above its address an output may be found when it is read.
    offsets: tuple[int, ...] = (0,)

    @abc.abstractmethod
    def claims(self, outputs: list[int]) -> list[str]:
        """Names what no other runner may use meanwhile."""

    @abc.abstractmethod
    def open(self, outputs: list[int]) -> None:
        """Connects, or connects again."""

    @abc.abstractmethod
    def write(self, levels: dict[int, bool]) -> None:
        """Sets these outputs, and leaves all others alone."""

    @abc.abstractmethod
    def read(self, addresses: list[int]) -> list[bool] | None:
        """Returns None if the controller does not tell."""

    @abc.abstractmethod
    def close(self) -> None:
        """Leaves the outputs as they are."""
