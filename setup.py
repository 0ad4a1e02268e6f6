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

# Layers that are compiled as one unit, since most of a file's time goes to the headers that they
# share. All others make one more. -O3 takes longer, and pays only in the inner loops.
INNER_LOOPS = ("circuits", "diagram", "engines", "proof", "propagation")
UNITS = {("arguments", "sums"): "-O2", ("constraints", "symmetry"): "-O2", INNER_LOOPS: "-O3"}
# GCC spends a tenth of its time on these passes, and outside the inner loops they gain nothing.
SKIPPED_PASSES = [
    "-fno-schedule-insns2",
    "-fno-tree-vectorize",
    "-fno-ipa-icf",
    "-fno-thread-jumps",
]
OPENMP_PROBE = "#include <omp.h>\nint probe() { return omp_get_max_threads(); }\n"


class BuildCore(build_ext):
    """Compiles the units side by side, with OpenMP where the compiler has it."""

    def build_extension(self, ext: Extension) -> None:
        flags = ["-fvisibility=hidden", "-pthread", *self._openmp_flags()]
        extra = os.environ.get("PYSAT_ZDD_FLAGS", "").split()
        skipped = SKIPPED_PASSES if self._builds("", [*SKIPPED_PASSES, "-Werror"]) else []
        levels = {"-O2": ["-O2", *skipped], "-O3": ["-O3"]}

        sources = [path.relative_to("native") for path in sorted(Path("native").glob("*/*.cpp"))]
        others = {source.parent.name for source in sources}.difference(*UNITS)
        units = UNITS | {tuple(sorted(others)): "-O2"}

        def compile_unit(layers: tuple[str, ...]) -> Any:
            unit = Path(self.build_temp, f"{layers[0]}.cpp")
            own = (source for source in sources if source.parent.name in layers)
            unit.write_text("".join(f'#include "{source}"\n' for source in own))
            return self.compiler.compile(
                [str(unit)],
                output_dir=self.build_temp,
                include_dirs=["native"],
                extra_postargs=[
                    "-std=c++17",
                    "-g0",
                    "-Wno-all",
                    *levels[units[layers]],
                    *flags,
                    *extra,
                ],
            )[0]

        Path(self.build_temp).mkdir(parents=True, exist_ok=True)
        # The units take about as long each, so three cores are best shared among all four.
        cores = os.cpu_count() or 1
        with ThreadPoolExecutor(len(units) if cores > 2 else cores) as pool:
            ext.extra_objects = list(pool.map(compile_unit, units))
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
