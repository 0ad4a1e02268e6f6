"""Tells cffi about the C header. setup.py compiles what lies behind it."""

import re
from pathlib import Path
from sysconfig import get_config_var

from cffi import FFI

# os.fork, less its warning about locks that other threads hold, of which our child takes none.
# Silencing that from Python would change the warning filters of all threads.
FORK = """
#include <errno.h>
#include <unistd.h>

static int fork_interpreter(void) {
  const PyGILState_STATE lock = PyGILState_Ensure();
  PyOS_BeforeFork();
  const pid_t pid = fork();
  const int result = pid < 0 ? -errno : pid;
  pid ? PyOS_AfterFork_Parent() : PyOS_AfterFork_Child();
  PyGILState_Release(lock);
  return result;
}
"""

HEADER = "interface/pysat_zdd.h"

builder = FFI()
for part in re.findall(r'#include "(.*)"', Path("native", HEADER).read_text()):
    builder.cdef(Path("native", part).read_text())
builder.cdef("int fork_interpreter(void);")
builder.set_source(
    "pysat_zdd._core",
    f'#include "{HEADER}"\n{FORK}',
    include_dirs=["native"],
    # Without a version, the stable ABI's headers leave out the functions around fork.
    define_macros=[] if get_config_var("Py_GIL_DISABLED") else [("Py_LIMITED_API", "0x030A0000")],
)
