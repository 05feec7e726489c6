"""Compiles assays and netlists to microfluidic chips. docs/python.md is the manual."""

from . import runner
from ._chip import Chip
from ._compile import compile
from ._diagnostics import CompileError, Diagnostic
from ._flags import quantity

__all__ = ["Chip", "CompileError", "Diagnostic", "compile", "quantity", "runner"]
