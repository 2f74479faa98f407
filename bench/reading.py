"""Times the reading of large files under a 512 MB heap, each as a ratio to a bare column."""

import os
import random
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from pathlib import Path

ROWS = 1_000_000
LAUNCHER = Path(__file__).resolve().parent.parent / "bin" / "changebound"
START = datetime(2020, 1, 1)
FIRST_MILLIS = 1_577_836_800_000
RANDOM = random.Random(1)
COUNTS = [sum(RANDOM.random() < 0.01 for _ in range(900)) for _ in range(10_000)]


def counts(rows: int = ROWS) -> Iterator[tuple[int, int]]:
    draws = random.Random(2)
    return ((row, draws.choice(COUNTS)) for row in range(rows))


def stamp(seconds: float, between: str = "T") -> str:
    return (START + timedelta(seconds=seconds)).isoformat(between, "seconds")


def bare(rows: int = ROWS) -> Iterable[str]:
    return (f"{count}\n" for _, count in counts(rows))


def ten_columns(quote: str) -> Iterable[str]:
    yield "time,count,host,status,bytes,latency,region,user,path,flag\n"
    for row, count in counts():
        words = (stamp(60 * row), "web-1", "eu-west", f"u{row % 9973}", f"/p/{row}")
        when, host, region, user, path = (quote + word + quote for word in words)
        measures = f"200,{row * 7 % 9999},{row % 997 / 7:.3f}"
        yield f"{when},{count},{host},{measures},{region},{user},{path},true\n"


def records() -> Iterable[str]:
    for row, count in counts():
        yield f'{"," if row else "["}{{"time":"{stamp(60 * row)}","count":{count},"host":"web-1"}}'
    yield "]"


def pandas_columns() -> Iterable[str]:
    for opening, cell in (('{"count":{', str), ('},"host":{', lambda count: '"web-1"')):
        yield opening
        for row, count in counts():
            yield f'{"," if row else ""}"{FIRST_MILLIS + 60_000 * row}":{cell(count)}'
    yield "}}"


def log() -> Iterable[str]:
    draws = random.Random(3)
    seconds = 0.0
    for row in range(ROWS):
        seconds += draws.expovariate(0.1)
        millis = int(seconds % 1 * 1000)
        message = f"INFO app.Store: request {row:07} served from the cache"
        yield f"{stamp(seconds, ' ')},{millis:03} {message}\n"


def new_keys() -> Iterable[str]:
    return (f'{{"time":{row},"key{row}":{count}}}\n' for row, count in counts())


def dated(rows: int) -> Iterable[str]:
    return (f"{stamp(60 * row)},{count}\n" for row, count in counts(rows))


def fits_part(cards: dict[str, object], data: bytes = b"") -> bytes:
    def spelled(value: object) -> str:
        if isinstance(value, str):
            return f"'{value:8}'"
        return f"{'T' if value is True else value:>20}"

    header = "".join(f"{key:8}= {spelled(value)}".ljust(80) for key, value in cards.items()) + "END"
    return (header + " " * (-len(header) % 2880)).encode() + data + bytes(-len(data) % 2880)


def fits_table(name: str, columns: tuple[str, str], rows: list[tuple[float, float]]) -> bytes:
    cards: dict[str, object] = {"XTENSION": "BINTABLE", "BITPIX": 8, "NAXIS": 2, "NAXIS1": 16}
    cards |= {"NAXIS2": len(rows), "PCOUNT": 0, "GCOUNT": 1, "TFIELDS": 2, "EXTNAME": name}
    cards |= {"TTYPE1": columns[0], "TFORM1": "D", "TTYPE2": columns[1], "TFORM2": "D"}
    cards |= {"TIMEDEL": 1}
    return fits_part(cards, b"".join(struct.pack(">dd", *row) for row in rows))


def light_curve(intervals: int) -> Iterable[bytes]:
    width = ROWS / intervals
    yield fits_part({"SIMPLE": True, "BITPIX": 8, "NAXIS": 0, "EXTEND": True})
    yield fits_table("RATE", ("TIME", "COUNTS"), [(row + 0.5, count) for row, count in counts()])
    good = [(i * width, (i + 0.9) * width) for i in range(intervals)]
    yield fits_table("GTI", ("START", "STOP"), good)


# Each with the exit code that is right for it.
CASES: list[tuple[str, Callable[[], Iterable[str] | Iterable[bytes]], int]] = [
    ("A million counts in a bare column", bare, 0),
    ("As JSON records", records, 0),
    ("As pandas' JSON", pandas_columns, 0),
    ("In a CSV of ten columns", lambda: ten_columns(""), 0),
    ("The same, quoted", lambda: ten_columns('"'), 0),
    ("A log of a million lines", log, 0),
    ("A million FITS bins, 50 good-time intervals", lambda: light_curve(50), 0),
    ("The same, 5,000 intervals", lambda: light_curve(5000), 0),
    ("JSON Lines with a new key on each", new_keys, 2),
    ("5,000,001 counts", lambda: bare(5_000_001), 2),
    ("5,000,001 dated counts", lambda: dated(5_000_001), 2),
]


def seconds_for(file: Path, flags: list[str], code: int) -> float:
    start = time.perf_counter()
    done = subprocess.run(
        [str(LAUNCHER), "segment", str(file), *flags],
        env=os.environ | {"JAVA_OPTS": "-Xmx512m"},
        capture_output=True,
        text=True,
    )
    if done.returncode != code:
        sys.exit(f"{file.name} gave exit code {done.returncode}: {done.stderr}")
    return time.perf_counter() - start


def main() -> None:
    subprocess.run([str(LAUNCHER), "--version"], check=True)
    print("| Input | MB | Seconds, without a search | Over the bare column | With the search |")
    print("|---|---|---|---|---|")
    peer = 0.0
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "input")
        for name, parts, code in CASES:
            with file.open("wb") as out:
                out.writelines(x if isinstance(x, bytes) else x.encode() for x in parts())
            # Bins this wide leave the search nothing to do.
            wide = [] if code else ["--bin", "1d" if parts is log else "10000"]
            reading = seconds_for(file, wide, code)
            whole = "refused" if code else f"{seconds_for(file, [], code):.1f}"
            peer = peer or reading
            size = file.stat().st_size / 1e6
            figures = f"{size:.0f} | {reading:.1f} | {reading / peer:.1f} | {whole}"
            print(f"| {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
