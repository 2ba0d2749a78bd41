"""What the bndg command writes."""
import array
import csv
import functools
import json
import pathlib
import re
import warnings
from collections.abc import Sequence

from ._arrays import numpy


def finished_lines(file):
    """A run that is still going may have written half of its last row."""
    for line in file:
        if line.endswith(("\n", "\r")):
            yield line
        else:
            warnings.warn(f"the last line of {file.name} has no ending, and is left out")


def read_csv(path):
    """A dictionary of the columns, by their names."""
    with open(path, newline="", encoding="utf-8-sig") as file:
        rows = csv.reader(finished_lines(file))
        names, values = [name.strip() for name in next(rows, [])], array.array("d")
        for row in filter(None, rows):
            try:
                if len(row) != len(names):
                    raise ValueError(f"it has {len(row)} values for {len(names)} columns")
                values.extend(map(float, row))
            except ValueError as error:
                raise ValueError(f"{path}, line {rows.line_num}: {error}") from None
    columns = (values[i::len(names)] for i in range(len(names)))
    return dict(zip(names, map(numpy.array if numpy else list, columns)))


class Frames(Sequence):
    """Each is read when it is asked for."""

    def __init__(self, paths):
        self.paths = paths

    def __len__(self):
        return len(self.paths)

    def __getitem__(self, index):
        paths = self.paths[index]
        return Frames(paths) if isinstance(index, slice) else read_csv(paths)


class Results:
    """A folder of results. Each NAME.csv in it is the attribute NAME, as read_csv gives it:
    `final`, `history` and `probes`, for instance. A file is read once, at its first use."""

    def __init__(self, folder):
        self.folder = pathlib.Path(folder)
        self.summary = json.loads((self.folder / "summary.json").read_text(encoding="utf-8"))

    @functools.cached_property
    def frames(self):
        paths = [path for path in self.folder.iterdir()
                 if re.fullmatch(r"frame_\d+\.csv", path.name)]
        return Frames(sorted(paths, key=lambda path: int(path.stem[len("frame_"):])))

    def __getattr__(self, name):
        if name.startswith("_") or not (self.folder / f"{name}.csv").is_file():
            raise AttributeError(f"the results have no {name}.csv")
        setattr(self, name, read_csv(self.folder / f"{name}.csv"))
        return getattr(self, name)
