"""Tells cffi about the C header. setup.py compiles what lies behind it."""

from pathlib import Path

from cffi import FFI

header = Path("native/pysat_zdd.h").read_text()

builder = FFI()
builder.cdef(header.split("/* cffi: begin */")[1].split("/* cffi: end */")[0])
builder.set_source("pysat_zdd._core", '#include "pysat_zdd.h"', include_dirs=["native"])
