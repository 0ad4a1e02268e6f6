"""What the machine, or the container on it, lets this process use."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

_CGROUP_ROOT = Path("/sys/fs/cgroup")
_PAGE = os.sysconf("SC_PAGE_SIZE")


def _words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:
        return []


def _cgroup_folders(controller: str) -> Iterator[Path]:
    """This process's control groups and those above them, in both versions of the hierarchy."""
    for line in _words(Path("/proc/self/cgroup")):
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            relative = Path(group.lstrip("/"))
            for folder in (relative, *relative.parents):
                yield _CGROUP_ROOT / controllers / folder


@cache
def default_memory() -> int:
    """Three quarters of the memory there is: the rest is for the interpreter and the system."""
    limits = [_PAGE * os.sysconf("SC_PHYS_PAGES")]
    for folder in _cgroup_folders("memory"):
        words = _words(folder / "memory.max") + _words(folder / "memory.limit_in_bytes")
        limits += [int(word) for word in words if word.isdigit()]
    return min(limits) * 3 // 4


@cache
def _cpu_quota() -> int:
    cores = [os.cpu_count() or 1]
    for folder in _cgroup_folders("cpu"):
        words = _words(folder / "cpu.max")
        words = words or _words(folder / "cpu.cfs_quota_us") + _words(folder / "cpu.cfs_period_us")
        if len(words) == 2 and all(map(str.isdigit, words)):
            cores.append(-(-int(words[0]) // int(words[1])))
    return min(cores)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), _cpu_quota())
    return _cpu_quota()


def resident_bytes(pid: int) -> int:
    """Without mapped files, which a forked child starts without; 0 if the system won't tell."""
    words = _words(Path(f"/proc/{pid}/statm"))
    return (int(words[1]) - int(words[2])) * _PAGE if words else 0
