#!/usr/bin/env python3
# Written by mfdc; not tried on a controller. Run it with --help.

from __future__ import annotations

import base64
import importlib
import pathlib
import sys
import tempfile
from typing import Any


def unload() -> dict[str, Any]:
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == "mfdc"}


def load(archive: str) -> Any:
    """Imports the whole runner at once, so that its zip file is gone before a run begins."""
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "mfdc.zip")
        path.write_bytes(base64.b64decode(archive))
        sys.path.insert(0, str(path))
        try:
            return importlib.import_module("mfdc.runner.main")
        finally:
            sys.path.remove(str(path))


def launch(archive: str, program: dict[str, Any]) -> int:
    installed = unload()
    try:
        runner = load(archive)
    except OSError as error:
        print(f"error: the runner could not be unpacked, so nothing was touched: {error}", file=sys.stderr)
        return 1
    else:
        return int(runner.main(program))
    finally:
        # A notebook that runs this file keeps the package that it had imported.
        unload()
        sys.modules.update(installed)
