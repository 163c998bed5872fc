# SPDX-License-Identifier: GPL-2.0-or-later
"""Python's values as the command and a scenario file spell them."""
import json
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy

from ._core import InputError


def spell(value: Any) -> str:
    """Returns a value as in TOML."""
    if isinstance(value, (bool, numpy.bool_)):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, Iterable) and not isinstance(value, (Mapping, bytes)):
        return "[" + ", ".join(map(spell, value)) + "]"
    raise InputError(f"{value!r} is no number, text or list of them")


def spell_bare(value: Any) -> str:
    """Returns a value as in a flag, where text has no quotes."""
    return str(os.fspath(value)) if isinstance(value, (str, os.PathLike)) else spell(value)


def spell_list(values: Any) -> str:
    """Returns one value or several, as a flag takes a list."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        return spell_bare(values)
    texts = map(spell_bare, values)
    return ",".join(f'"{text}"' if "," in text and text[0] != "[" else text for text in texts)
