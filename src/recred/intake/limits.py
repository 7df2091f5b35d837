"""The largest input that is read. Past these a file is refused before it can fill the memory."""

from recred.errors import InputError

ROWS = 50_000_000
LEVELS = 20_000_000
BYTES = 8 * 2**30  # of text, or of the Parquet columns asked for, once unpacked
WORKBOOK_BYTES = 2 * 2**30  # unpacked
CELLS = 100_000_000  # in the rectangle that a sheet spans
GRID_CELLS = 5_000_000
EXPANSION = 500  # unpacked size over packed size, which counts only past EXPANSION_FROM bytes
EXPANSION_FROM = 256 * 2**20
SMALL_TABLE = 100_000  # up to this many rows, every cell not asked for is searched for totals too


def check(origin: str, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{origin}: has more than {limit:,} {what}, which is the limit")


def check_unpacked(origin: str, packed: int, unpacked: int, limit: int) -> None:
    check(origin, unpacked, limit, "bytes when unpacked")
    if unpacked > max(EXPANSION_FROM, EXPANSION * packed):
        raise InputError(
            f"{origin}: unpacks to more than {EXPANSION} times its size, which is the limit; "
            "if it is real data, unpack it first"
        )
