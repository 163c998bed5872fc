# SPDX-License-Identifier: GPL-2.0-or-later
"""A command's tables, of which the long ones wait on disk until they are asked for."""
import os
import pickle
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import IO, Any, Optional

from ._core import Table

HELD_ROWS = 10000  # of each table, in memory


class Tables(Mapping[str, Table]):
    """Tables by name. The rest of a long one is in a file without a name, which goes with this."""

    def __init__(self, whole: Optional[Mapping[str, Table]] = None) -> None:
        self.sizes: Counter[str] = Counter()  #: the rows of each
        self._heads: dict[str, Table] = {}
        self._parts: dict[str, list[tuple[int, int]]] = {}  # the size and the offset of each
        self._file: Optional[IO[bytes]] = None
        for name, table in (whole or {}).items():
            self.add(name, table)

    def add(self, name: str, part: Table) -> None:
        """Adds rows to the end of a table."""
        columns, rows = part
        self.sizes[name] += len(rows)
        head = self._heads.setdefault(name, (columns, []))[1]
        if len(head) < HELD_ROWS:
            head.extend(rows)
            return
        if self._file is None:
            self._file = tempfile.TemporaryFile()
            weakref.finalize(self, self._file.close)
        offset = self._file.tell()
        self._parts.setdefault(name, []).append((self._file.write(pickle.dumps(rows)), offset))
        self._file.flush()

    def __getitem__(self, name: str) -> Table:
        columns, head = self._heads[name]
        rows = list(head)
        if self._file is not None:
            for size, offset in self._parts.get(name, []):
                rows += pickle.loads(os.pread(self._file.fileno(), size, offset))
        return columns, rows

    def __iter__(self) -> Iterator[str]:
        return iter(self._heads)

    def __len__(self) -> int:
        return len(self._heads)

    def __reduce__(self) -> tuple[Any, ...]:
        return Tables, (dict(self),)
