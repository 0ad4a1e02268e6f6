"""What the machine, or the container on it, lets this process use."""

from __future__ import annotations

import contextlib
import mmap
import os
import stat
from collections.abc import Iterator
from functools import cache

_CGROUP_ROOT = "/sys/fs/cgroup"
_OWN_CGROUPS = "/proc/self/cgroup"
_SPARE_DISK = 2**30  # left to other programs, or on a fuller disk a quarter of its room
_PAGE = os.sysconf("SC_PAGE_SIZE")


def _text(path: str) -> str:
    try:
        with open(path, "rb", buffering=0) as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""


def _words(path: str) -> list[str]:
    return _text(path).split()


def _cgroup_folders(controller: str) -> Iterator[str]:
    """This process's control groups and those above them, in both versions of the hierarchy."""
    for line in filter(None, _text(_OWN_CGROUPS).split("\n")):
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            steps = [step for step in group.split("/") if step]
            for depth in range(len(steps) + 1):
                yield os.path.join(_CGROUP_ROOT, controllers, *steps[:depth])


@cache
def default_memory() -> int:
    """Three quarters of the memory there is: the rest is for the interpreter and the system."""
    limits = [_PAGE * os.sysconf("SC_PHYS_PAGES")]
    for folder in _cgroup_folders("memory"):
        words = _words(f"{folder}/memory.max") + _words(f"{folder}/memory.limit_in_bytes")
        limits += [int(word) for word in words if word.isdigit()]
    return min(limits) * 3 // 4


@cache
def _cpu_quota() -> int:
    cores = [os.cpu_count() or 1]
    for folder in _cgroup_folders("cpu"):
        words = _words(f"{folder}/cpu.max")
        words = words or _words(f"{folder}/cpu.cfs_quota_us") + _words(
            f"{folder}/cpu.cfs_period_us"
        )
        if len(words) == 2 and all(map(str.isdigit, words)):
            cores.append(-(-int(words[0]) // int(words[1])))
    return min(cores)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), _cpu_quota())
    return _cpu_quota()


def has_addresses_for(size: int) -> bool:
    """Whether so many bytes can be mapped, which `ulimit -v` may not allow."""
    try:
        mmap.mmap(-1, size, mmap.MAP_PRIVATE, prot=0).close()
    except (OSError, OverflowError):
        return False
    return True


def resident_bytes(pid: int) -> int:
    """Without mapped files, which processes share; 0 if the system won't tell."""
    words = _words(f"/proc/{pid}/statm")
    return (int(words[1]) - int(words[2])) * _PAGE if words else 0


def out_of_memory_kills() -> int:
    """How many processes the system has killed for want of memory; 0 if it won't tell."""
    return int((_text("/proc/vmstat").partition("oom_kill ")[2] or "0").split()[0])


@contextlib.contextmanager
def affinity_kept() -> Iterator[None]:
    cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    yield
    if cores and cores != os.sched_getaffinity(0):
        os.sched_setaffinity(0, cores)


class DiskWatch:
    """Tells when a growing file is about to fill its disk."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        is_file = stat.S_ISREG(os.fstat(descriptor).st_mode)
        self._least = min(_SPARE_DISK, self._free() // 4) if is_file else 0

    def _free(self) -> int:
        disk = os.fstatvfs(self._descriptor)
        return disk.f_bavail * disk.f_frsize

    @property
    def is_nearly_full(self) -> bool:
        return self._least > 0 and self._free() < self._least
