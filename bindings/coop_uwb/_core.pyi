# SPDX-License-Identifier: GPL-2.0-or-later
from collections.abc import Callable
from typing import Optional, Union

Table = tuple[list[str], list[list[Union[int, float, str]]]]
Settings = list[tuple[str, str]]
Binder = Callable[[list[str], int, int], Callable[..., list[int]]]


class InputError(ValueError):
    ...


def version() -> str: ...
def execute(words: list[str], text: Optional[str], policy: Optional[tuple[str, Binder]],
            progress: bool, /) -> tuple[Table, dict[str, Table], list[str]]: ...


def read_scenario(path: str, /) -> str: ...
def describe(path: str, text: str, settings: Settings, /) -> Settings: ...
def write_scenario(path: str, text: str, settings: Settings, /) -> str: ...
