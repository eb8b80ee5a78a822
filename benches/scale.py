"""Times ten times the usual work beside the usual: images, a clip, a report, a scorecard and `bd`.

Usage: scale.py DCTLAB
"""

import json
import random
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from timing import HEADING, Timed, in_turns, line, machine

# The arguments of the usual work and of ten times as much, by their names.
Pair = dict[str, list[str]]

# Four bits of noise on mid grey.
LEVELS = bytes(120 + value % 16 for value in range(256))


def noise(seed: int, count: int) -> bytes:
    return random.Random(seed).randbytes(count).translate(LEVELS)


def write_images(folder: Path, count: int, width: int, height: int) -> Path:
    """No two are alike, or one job would serve both."""
    folder = folder / f"{count} of {width}"
    folder.mkdir()
    for seed in range(count):
        (folder / f"{seed}.pgm").write_bytes(f"P5 {width} {height} 255\n".encode() + noise(seed, width * height))
    return folder


def images(folder: Path, count: int, width: int, height: int) -> list[str]:
    return ["images", "dct", "t1", "lo", "t6", "--images", str(write_images(folder, count, width, height))]


def clip(folder: Path, frames: int) -> list[str]:
    """As Y4M, so that it is converted too."""
    path = folder / f"{frames}.y4m"
    with path.open("wb") as file:
        file.write(b"YUV4MPEG2 W176 H144 F30:1 C420jpeg\n")
        for seed in range(frames):
            file.write(b"FRAME\n" + noise(seed, 176 * 144 * 3 // 2))
    return ["video", "t1", "--clip", str(path), "--frames", str(frames), "--qp", "39,43,47,51", "--show", "points"]


def report(folder: Path, count: int) -> list[str]:
    """Its longest table has 630 rows for each image."""
    folder = folder / f"report of {count}"
    folder.mkdir()
    pictures = write_images(folder, count, 32, 32)
    transforms = "dct, t1, t2, lo, sdct, rdct, mrdct, t4, t5, t6"
    (folder / "e.yaml").write_text(f"steps: {{all: {{kind: images, images: {pictures}, transforms: [{transforms}]}}}}")
    return ["run", str(folder / "e.yaml")]


def scorecard(folder: Path, count: int) -> list[str]:
    """Four published values for each of `count` transforms."""
    folder = folder / f"scorecard of {count}"
    (folder / "transforms").mkdir(parents=True)
    names = [f"m{number}" for number in range(count)]
    for weight, name in enumerate(names, start=1):
        steps = f"steps: [butterfly x0 x1, x1 += {weight}/65536 x0]\noutputs: [x0, x1]"
        (folder / "transforms" / f"{name}.yaml").write_text(steps)
    check = {
        "from": "merit.measures",
        "by": ["name"],
        "columns": ["mse", "coding_gain", "efficiency", "error_energy"],
        "rows": [[name, 0.01, 8.7, 90.1, 0.5] for name in names],
    }
    # JSON is YAML too.
    (folder / "p.yaml").write_text(json.dumps({"parts": {"Table": [check]}}))
    experiment = {"published": "p.yaml", "steps": {"merit": {"kind": "merit", "transforms": names}}}
    (folder / "e.yaml").write_text(json.dumps(experiment))
    return ["run", str(folder / "e.yaml")]


def curves(folder: Path, count: int) -> list[str]:
    paths = []
    for name, rate in (("anchor", 100), ("test", 105)):
        points = (f"clip{one},{rate << step},{30 + 3 * step}\n" for one in range(count) for step in range(4))
        paths.append(folder / f"{name} of {count}.csv")
        paths[-1].write_text("sequence,rate,psnr\n" + "".join(points))
    return ["bd", *map(str, paths)]


def pairs_by_the_clock(folder: Path) -> Iterator[Pair]:
    yield {f"{count} images of 512×512": images(folder, count, 512, 512) for count in (44, 440)}
    yield {f"One image of {wide}×{high}": images(folder, 1, wide, high) for wide, high in ((2430, 1366), (7680, 4320))}
    yield {f"{frames:,} frames of 176×144": clip(folder, frames) for frames in (100, 1000)}


def pairs_by_the_processor(folder: Path) -> Iterator[Pair]:
    """The first run of each fills the cache, if it has one."""
    reports = {count: report(folder, count) for count in (44, 440)}
    cache = ["--cache", str(folder / "cache")]
    yield {f"A report of {count} images": [*words, "--no-cache"] for count, words in reports.items()}
    yield {f"That of {count}, cached": [*words, *cache] for count, words in reports.items()}
    yield {f"{4 * count:,} published values": [*scorecard(folder, count), "--no-cache"] for count in (400, 4000)}
    yield {f"`bd` on {count:,} sequences": curves(folder, count) for count in (1000, 10000)}


def show(names: Iterable[str], runs: Iterable[Timed]) -> None:
    (small, large), (usual, tenfold) = names, runs
    time, memory = tenfold.seconds / usual.seconds, tenfold.megabytes / usual.megabytes
    print(line(small, usual))
    print(line(large, tenfold, f"{time:.1f} in time, {memory:.1f} in memory"), flush=True)


def main(path: str) -> None:
    dctlab = [str(Path(path).resolve()), "--jobs", "2"]
    with tempfile.TemporaryDirectory() as folder:
        print(f"{machine()}\n\n{HEADING}")
        for pair in pairs_by_the_clock(Path(folder)):
            show(pair, in_turns(*([*dctlab, "--no-cache", *words] for words in pair.values()), rounds=1))

        print(f"\n{HEADING.replace('Seconds', 'CPU seconds')}")
        for pair in pairs_by_the_processor(Path(folder)):
            commands = [[*dctlab, *words] for words in pair.values()]
            in_turns(*commands, rounds=1)
            show(pair, (run._replace(seconds=run.processor_seconds) for run in in_turns(*commands)))


if __name__ == "__main__":
    main(sys.argv[1])
