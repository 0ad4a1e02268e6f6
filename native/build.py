"""Tells cffi about the C header. setup.py compiles what lies behind it."""

import re
from pathlib import Path

from cffi import FFI

HEADER = "interface/pysat_zdd.h"

builder = FFI()
for part in re.findall(r'#include "(.*)"', Path("native", HEADER).read_text()):
    builder.cdef(Path("native", part).read_text())
builder.set_source("pysat_zdd._core", f'#include "{HEADER}"', include_dirs=["native"])
