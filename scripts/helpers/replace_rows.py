"""Puts newer rows into a summary.csv, in place of those of the same network and method: replace_rows.py OLD NEW"""
import csv
import sys
from pathlib import Path


def rows_of(path: Path) -> dict[tuple[str, str], dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return {(row["network"], row["method"]): row for row in csv.DictReader(file)}


def main(old: Path, new: Path) -> None:
    rows, newer = rows_of(old), rows_of(new)
    if unknown := {key for key in rows if key[1] in {method for _, method in newer}} - newer.keys():
        raise SystemExit(f"{new} has no row for {min(unknown)}; run the whole config again")
    # The whole config may have set some networks aside for tuning.
    rows |= {key: row for key, row in newer.items() if key in rows}
    columns = list(dict.fromkeys(column for row in (*rows_of(old).values(), *newer.values()) for column in row))
    with old.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows.values())


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]))
