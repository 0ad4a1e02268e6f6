"""Compiles the native core. All else about the package is in pyproject.toml."""

import os
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError, LinkError

# Files are compiled in a few units, since most of a file's time goes to the headers that they
# share. Each is in the first unit with a pattern that fits it.
# The kernel has the diagram operations. It is apart, as GCC inlines less in a large unit, and
# first, as the linker keeps the first copy of a template.
UNITS = {
    "kernel": ("engines/algebra.cpp", "sets/*"),
    "clauses": ("formula/*", "local/*"),
    "loops": ("circuits/*", "diagram/*", "engines/*", "proof/*", "propagation/*"),
    "arguments": ("arguments/*", "sums/*"),
    "constraints": ("constraints/*", "symmetry/*"),
    "others": ("*",),
}
# -O3 takes longer, and pays only here.
INNER_LOOPS = ("kernel", "clauses", "loops")
# GCC spends a tenth of its time on these passes, and outside the inner loops they gain nothing.
SKIPPED_PASSES = [
    "-fno-schedule-insns2",
    "-fno-tree-vectorize",
    "-fno-ipa-icf",
    "-fno-thread-jumps",
]
# GCC collects its garbage from 512 MB on, not 128: the same code comes a twentieth sooner.
ROOMY_HEAP = ["--param=ggc-min-heapsize=524288"]
# Calls to the standard library and its templates skip the table of stubs.
DIRECT_CALLS = ["-fno-plt", "-Wl,-Bsymbolic-functions"]
OPENMP_PROBE = "#include <omp.h>\nint probe() { return omp_get_max_threads(); }\n"


def sources_of(unit: str) -> list[Path]:
    def unit_of(source: Path) -> str:
        return next(name for name, patterns in UNITS.items() if any(map(source.match, patterns)))

    sources = (path.relative_to("native") for path in sorted(Path("native").glob("*/*.cpp")))
    return [source for source in sources if unit_of(source) == unit]


class BuildCore(build_ext):
    """Compiles the units side by side, with OpenMP where the compiler has it."""

    def build_extension(self, ext: Extension) -> None:
        flags = ["-fvisibility=hidden", "-pthread", *self._openmp_flags()]
        if self._builds("", [*DIRECT_CALLS, "-Werror"]):
            flags += DIRECT_CALLS
        extra = os.environ.get("PYSAT_ZDD_FLAGS", "").split()
        is_gcc = self._builds("", [*SKIPPED_PASSES, *ROOMY_HEAP, "-Werror"])
        skipped, heap = (SKIPPED_PASSES, ROOMY_HEAP) if is_gcc else ([], [])

        def compile_unit(name: str) -> Any:
            unit = Path(self.build_temp, f"{name}.cpp")
            unit.write_text("".join(f'#include "{source}"\n' for source in sources_of(name)))
            level = ["-O3"] if name in INNER_LOOPS else ["-O2", *skipped]
            return self.compiler.compile(
                [str(unit)],
                output_dir=self.build_temp,
                include_dirs=["native"],
                extra_postargs=["-std=c++17", "-g0", "-Wno-all", *level, *heap, *flags, *extra],
            )[0]

        Path(self.build_temp).mkdir(parents=True, exist_ok=True)
        # The first units are short, and start last. Three cores are best shared among all units.
        cores = os.cpu_count() or 1
        with ThreadPoolExecutor(len(UNITS) if cores > 2 else cores) as pool:
            ext.extra_objects = list(pool.map(compile_unit, reversed(UNITS)))[::-1]
        ext.extra_compile_args = ["-O1", "-g0"]  # for cffi's wrappers
        ext.extra_link_args = flags + extra
        ext.language = "c++"
        self.force = True
        super().build_extension(ext)

    def _openmp_flags(self) -> list[str]:
        if os.environ.get("PYSAT_ZDD_OPENMP") == "0":
            return []
        if self._builds(OPENMP_PROBE, ["-fopenmp"]):
            return ["-fopenmp"]
        self.warn("the compiler has no OpenMP: building a single-threaded core")
        return []

    def _builds(self, code: str, flags: list[str]) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "probe.cpp")
            source.write_text(code)
            try:
                objects = self.compiler.compile([str(source)], folder, extra_postargs=flags)
                self.compiler.link_shared_object(objects, "probe.so", folder, extra_postargs=flags)
            except (CompileError, LinkError):
                return False
        return True


stable_abi = not sysconfig.get_config_var("Py_GIL_DISABLED")
setup(
    cffi_modules=["native/build.py:builder"],
    cmdclass={"build_ext": BuildCore},
    options={"bdist_wheel": {"py_limited_api": "cp310"}} if stable_abi else {},
)
