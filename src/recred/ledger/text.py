"""The text and CSV files of a paper's folder, read without interpreting any value."""

import codecs
import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from recred.errors import InputError


@dataclass(frozen=True)
class Line:
    place: str  # "file, line N", for messages
    fields: list[str]


def read_text(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not UTF-8 text; save the file as UTF-8") from error


def read_lines(path: Path) -> list[Line]:
    """The header and the rows of a CSV file, all of one length. Blank rows are passed over."""
    reader = csv.reader(io.StringIO(read_text(path), newline=""), strict=True, skipinitialspace=True)
    try:
        lines = [Line(f"{path}, line {reader.line_num}", [field.strip() for field in row]) for row in reader]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: not valid CSV: {error}") from error
    lines = [line for line in lines if any(line.fields)]
    if not lines:
        raise InputError(f"{path}: the file is empty")
    width = len(lines[0].fields)
    if width == 1:
        raise InputError(f"{lines[0].place}: expected a header with commas between its columns")
    for line in lines[1:]:
        if len(line.fields) != width:
            raise InputError(
                f'{line.place}, row "{line.fields[0]}": the table is ragged: '
                f"this row has {len(line.fields)} cells and the header has {width}"
            )
    return lines


def read_records(
    path: Path, required: Sequence[str], optional: Sequence[str] = ()
) -> list[tuple[str, dict[str, str]]]:
    """Each row's place and its fields by column. An optional column that is absent reads as empty."""
    header, *lines = read_lines(path)
    names, known = [name.lower() for name in header.fields], [*required, *optional]
    problems = [f'column "{name}" is missing' for name in required if name not in names]
    problems += [f'column "{name}" is unknown' for name in names if name not in known]
    problems += [f'column "{name}" is there twice' for name in known if names.count(name) > 1]
    if problems:
        raise InputError(f"{header.place}: {problems[0]}; the columns are {', '.join(known)}")
    blank = dict.fromkeys(optional, "")
    return [(line.place, blank | dict(zip(names, line.fields, strict=True))) for line in lines]
