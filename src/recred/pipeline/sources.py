"""Which files each job depends on. The Snakefile imports this, so it uses the standard library alone."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
RAW = Path("data/raw")

_IMPORT = re.compile(
    r"^[ \t]*(?:from (recred[\w.]*) import (\([^)]*\)|.*)|import (recred[\w.]*))", re.MULTILINE
)


def paper_names(root: Path = Path()) -> list[str]:
    """Every folder of data/raw, in the order of the years that end their names."""
    names = [folder.name for folder in (root / RAW).glob("[!._]*") if folder.is_dir()]
    return sorted(names, key=lambda name: (name[-4:] if name[-4:].isdigit() else "later", name))


def data_of(paper: str, root: Path = Path()) -> list[Path]:
    return sorted(path for path in (root / RAW / paper).glob("[!.]*") if path.suffix in (".csv", ".yaml"))


def book_of(paper: str, root: Path = Path()) -> list[Path]:
    own = root / RAW / paper / "recipes.py"
    return [own] if own.exists() else sorted((PACKAGE / "papers" / paper).glob("*.py"))


def templates() -> list[Path]:
    return sorted((PACKAGE / "render" / "templates").glob("*.*"))


def with_imports(*files: Path) -> list[Path]:
    """These files and every module of recred that they import, however indirectly."""
    found, waiting = set(), list(files)
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _imported_by(path)
    return sorted(found)


@cache
def _imported_by(path: Path) -> list[Path]:
    modules = []
    for package, names, plain in _IMPORT.findall(path.read_text(encoding="utf-8", errors="replace")):
        modules += (
            [plain] if plain else [package, *(f"{package}.{name}" for name in re.findall(r"\w+", names))]
        )
    paths = [
        PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py") for module in modules if "." in module
    ]
    return [path for path in paths if _exists(path)]


@cache
def _exists(path: Path) -> bool:
    return path.is_file()


@cache
def _digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def fingerprint(files: Iterable[Path]) -> str:
    """Given to a rule as a parameter, this reruns it on a change of content that no file's date shows."""
    return hashlib.sha256(b"".join(map(_digest, files))).hexdigest()[:16]
