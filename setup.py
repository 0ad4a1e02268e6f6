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

SOURCES = sorted(Path("native").glob("*/*.cpp"))
COMPILE_FLAGS = ["-std=c++17", "-O3", "-g0"]
# Calls to the standard library and its templates skip the table of stubs.
DIRECT_CALLS = ["-fno-plt", "-Wl,-Bsymbolic-functions"]
OPENMP_PROBE = "#include <omp.h>\nint probe() { return omp_get_max_threads(); }\n"


class BuildCore(build_ext):
    """Compiles the files side by side, with OpenMP where the compiler has it."""

    def build_extension(self, ext: Extension) -> None:
        flags = ["-fvisibility=hidden", "-pthread", *self._openmp_flags()]
        if self._builds("", [*DIRECT_CALLS, "-Werror"]):
            flags += DIRECT_CALLS
        flags += os.environ.get("PYSAT_ZDD_FLAGS", "").split()

        def compile_file(source: Path) -> Any:
            (compiled,) = self.compiler.compile(
                [str(source)],
                output_dir=self.build_temp,
                include_dirs=["native"],
                extra_postargs=COMPILE_FLAGS + flags,
            )
            return compiled

        with ThreadPoolExecutor(os.cpu_count() or 1) as pool:
            ext.extra_objects = list(pool.map(compile_file, SOURCES))
        ext.extra_compile_args = ["-g0"]  # for cffi's wrappers
        ext.extra_link_args = flags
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
