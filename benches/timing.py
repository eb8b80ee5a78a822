"""Runs a command, and measures its time and its peak memory. Linux only."""

import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HEADING = "| Work | Seconds | Peak MB | Ratio |\n| --- | --: | --: | --- |"


class Timed(NamedTuple):
    seconds: float
    megabytes: float
    # The share of the processor time that its child processes took.
    in_children: float
    output: str
    processor_seconds: float


def timed(command: list[str]) -> Timed:
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DCTLAB_")}
    # A child starts with its parent's peak memory as its own, so this resets ours.
    Path("/proc/self/clear_refs").write_text("5")
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        environment |= {"OPENBLAS_NUM_THREADS": "1", "DCTLAB_DATA": folder}
        child = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=subprocess.DEVNULL)
        os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
        seconds = time.perf_counter() - start
        # Its own user and system time, then its children's.
        ticks = [int(field) for field in Path(f"/proc/{child.pid}/stat").read_text().rsplit(")")[-1].split()[11:15]]
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            raise subprocess.CalledProcessError(child.returncode, command)
        output.seek(0)
        in_children = sum(ticks[2:]) / max(sum(ticks), 1)
        return Timed(seconds, usage.ru_maxrss / 1024, in_children, output.read(), usage.ru_utime + usage.ru_stime)


def in_turns(*commands: list[str], rounds: int = 3) -> list[Timed]:
    """The median run of each. They take turns, so that a change in the machine's load meets them all."""
    runs = [[timed(command) for command in commands] for _ in range(rounds)]
    return [sorted(own)[len(own) // 2] for own in zip(*runs, strict=True)]


def line(name: str, run: Timed, ratio: str = "") -> str:
    return f"| {name} | {run.seconds:.3f} | {run.megabytes:.0f} | {ratio} |"


def machine() -> str:
    names = (text.partition(":")[2] for text in Path("/proc/cpuinfo").read_text().splitlines() if "model name" in text)
    return f"{next(names, os.uname().machine).strip()}, {os.cpu_count()} cores"
