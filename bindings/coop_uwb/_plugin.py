# SPDX-License-Identifier: GPL-2.0-or-later
"""What policies and controllers share: objects of the user's that take part in a run."""
import copy
import inspect
import random
import uuid
from typing import TypeVar

import numpy

from ._core import InputError

Plugin = TypeVar("Plugin")


def describe(plugin: object, keyword: str, method: str, stored: bool) -> str:
    """Returns what tells the stored results of one from another's."""
    if not callable(getattr(plugin, method, None)) or inspect.isclass(plugin):
        raise InputError(f"{keyword}: expected an object with a method {method}(query)")
    # No code can see all that it depends on, so without a key it is never the same again.
    key = getattr(plugin, "key", f"without a key, {uuid.uuid4()}" if stored else "")
    return f"{type(plugin).__qualname__} {key}".strip()


def copy_for_run(plugin: Plugin, seed: int, run: int) -> Plugin:
    """Returns one node's copy, and seeds the global generators by the run."""
    own = copy.deepcopy(plugin)
    random.seed(f"{seed} {run}")
    numpy.random.seed([seed, run])
    return own
