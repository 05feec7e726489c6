"""The value of a reading, as text and as a number."""

from __future__ import annotations

import collections.abc
import math
import re
from typing import Any

NUMBER = re.compile(r"[+-]? ?(([0-9]{1,3}( [0-9]{3})+|[0-9]+)([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]+)?")
#: 1,250 is a little over one in some countries, and over a thousand in others.
AMBIGUOUS = re.compile(r"[+-]? ?[1-9][0-9]{0,2},[0-9]{3}")


def unabridged(value: Any) -> Any:
    """NumPy and pandas print only the ends of a long array."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "to_dict"):
        return unabridged(value.to_dict())
    if isinstance(value, collections.abc.Mapping):
        return {key: unabridged(each) for key, each in value.items()}
    return type(value)(map(unabridged, value)) if type(value) in (list, tuple) else value


def text_of(value: object) -> str | None:
    if value is None:
        return None
    return str(value if getattr(value, "ndim", None) == 0 else unabridged(value))


def number_of(text: str | None) -> float | None:
    """A finite number as people type it, or None."""
    text = " ".join((text or "").replace("\N{MINUS SIGN}", "-").split())
    if not NUMBER.fullmatch(text) or AMBIGUOUS.fullmatch(text):
        return None
    number = float(text.replace(" ", "").replace(",", "."))
    return number if math.isfinite(number) else None


def brief(text: str | None) -> str:
    return "nothing" if text is None else text if len(text) <= 60 else f"{text[:40]}... ({len(text)} characters)"
