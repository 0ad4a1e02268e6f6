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

OPENMP_PROBE = "#include <omp.h>\nint probe() { return omp_get_max_threads(); }\n"


class BuildCore(build_ext):
    """Compiles the C++ files side by side, with OpenMP where the compiler has it."""

    def build_extension(self, ext: Extension) -> None:
        flags = ["-O3", "-fvisibility=hidden", "-pthread", *self._openmp_flags()]
        extra = os.environ.get("PYSAT_ZDD_FLAGS", "").split()

        def compile_one(source: Path) -> Any:
            return self.compiler.compile(
                [str(source)],
                output_dir=self.build_temp,
                include_dirs=["native"],
                extra_postargs=["-std=c++17", "-g0", *flags, *extra],
            )[0]

        sources = sorted(Path("native").rglob("*.cpp"))
        with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
            ext.extra_objects = list(pool.map(compile_one, sources))
        ext.extra_link_args = flags + extra
        ext.language = "c++"
        self.force = True
        super().build_extension(ext)

    def _openmp_flags(self) -> list[str]:
        if os.environ.get("PYSAT_ZDD_OPENMP") == "0":
            return []
        flags = ["-fopenmp"]
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "probe.cpp")
            source.write_text(OPENMP_PROBE)
            try:
                objects = self.compiler.compile([str(source)], folder, extra_postargs=flags)
                self.compiler.link_shared_object(objects, "probe.so", folder, extra_postargs=flags)
            except (CompileError, LinkError):
                self.warn("the compiler has no OpenMP: building a single-threaded core")
                return []
        return flags


stable_abi = not sysconfig.get_config_var("Py_GIL_DISABLED")
setup(
    cffi_modules=["native/build.py:builder"],
    cmdclass={"build_ext": BuildCore},
    options={"bdist_wheel": {"py_limited_api": "cp310"}} if stable_abi else {},
)
