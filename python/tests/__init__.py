"""The runner's tests. They share their stand-ins with the lit tests."""

import pathlib
import sys

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "test/tools"))
