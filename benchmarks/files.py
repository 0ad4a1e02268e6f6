"""The public files. files.tsv has each one's collection, origin and known answer."""

import csv
import lzma
from dataclasses import dataclass
from pathlib import Path

Answer = bool | float | None  # a status, the least cost, or the logarithm of a count


@dataclass(frozen=True)
class File:
    path: Path
    answer: Answer
    best_cost: int | None  # that any solver has found, where the least is not known

    @property
    def name(self) -> str:
        return self.path.name.removesuffix(".xz")

    def unpacked(self, folder: Path) -> "File":
        """Outside programs can't all read packed files."""
        if self.path.suffix != ".xz":
            return self
        (folder / self.name).write_bytes(lzma.decompress(self.path.read_bytes()))
        return File(folder / self.name, self.answer, self.best_cost)


def _answer(text: str) -> Answer:
    if text in ("SAT", "UNSAT"):
        return text == "SAT"
    if text == "?" or text.startswith("<="):
        return None
    return int(text) if text.isdigit() else float(text)


def collection(corpus: Path, name: str) -> list[File]:
    """Those that the corpus has, under the table's `file` or in a clone of their repository."""
    with open(Path(__file__).with_name("files.tsv")) as table:
        rows = [it for it in csv.DictReader(table, delimiter="\t") if it["collection"] == name]
    files = []
    for row in rows:
        places = corpus / row["file"], corpus / row["repository"] / row["path"].partition(" @")[0]
        best = int(row["answer"][2:]) if row["answer"].startswith("<=") else None
        if path := next(filter(Path.exists, places), None):
            files.append(File(path, _answer(row["answer"]), best))
    if len(files) < len(rows):
        print(f"{corpus} lacks {len(rows) - len(files)} of the {len(rows)} files of {name!r}")
    return files
