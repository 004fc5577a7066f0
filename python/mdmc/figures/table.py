"""A table of a report, in each of its formats."""
import csv
import io
import re
from dataclasses import dataclass
from typing import Sequence

LATEX_ESCAPES = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
                 "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}", "-": "-{}",
                 "\n": " ", "μ": r"$\mu$", "–": "--", **{mark: "\\" + mark for mark in "&%$#_{}"}}


class Best(str):
    """A cell that is set in bold."""


class Linked(str):
    """A cell whose HTML has buttons. Every other format has its text."""
    markup = ""

    def __html__(self) -> str:
        return self.markup


def spreadsheet_text(cell: str) -> str:
    is_number = re.fullmatch(r"[+-]?\d+(\.\d+)?", cell)
    return "'" + cell if not is_number and re.match(r"[\t\r]|\s*[=+@-]", cell) else cell


@dataclass
class Table:
    caption: str
    header: list[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    last_text_columns: int = 0
    level: int | None = None  # from 0, if it is shown for that level alone

    def is_text(self, column: int) -> bool:
        return not self.text_columns <= column < len(self.header) - self.last_text_columns

    def as_csv(self) -> str:
        out = io.StringIO()
        lines = ([spreadsheet_text(cell) for cell in row] for row in [self.header, *self.rows])
        csv.writer(out, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(lines)
        return out.getvalue()

    def as_markdown(self) -> str:
        def line(row: Sequence[str]) -> str:
            cells = (re.sub(r"([\\`*_<>\[\]|$&~])", r"\\\1", cell).replace("\n", " ") for cell in row)
            return "| " + " | ".join(f"**{text}**" if isinstance(cell, Best) else text
                                     for cell, text in zip(row, cells)) + " |\n"
        return line(self.header) + "|---" * len(self.header) + "|\n" + "".join(map(line, self.rows))

    def as_latex(self) -> str:
        def line(row: Sequence[str]) -> str:
            cells = ("".join(LATEX_ESCAPES.get(mark, mark) for mark in cell) for cell in row)
            return " & ".join(f"\\textbf{{{text}}}" if isinstance(cell, Best) else text
                              for cell, text in zip(row, cells)) + " \\\\\n"
        columns = "".join("l" if self.is_text(column) else "r" for column in range(len(self.header)))
        return (f"\\begin{{tabular}}{{{columns}}}\n\\hline\n{line(self.header)}\\hline\n"
                f"{''.join(map(line, self.rows))}\\hline\n\\end{{tabular}}\n")
