// Cuts a forked child off from all that it has inherited and does not need.
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>

#ifdef __linux__
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

#include "base/span.hpp"

namespace {

int exit_code_for_memory;  // only ever set in the child

// Then doubling the largest block may fail.
bool is_near_address_limit() {
  rlimit limit;
  return !getrlimit(RLIMIT_AS, &limit) && limit.rlim_cur != RLIM_INFINITY &&
         mmap(nullptr, limit.rlim_cur / 2, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) ==
             MAP_FAILED;
}

// Solvers abort, or follow a null pointer, when an allocation fails. errno still tells, unless they
// have written a message first, as Kissat does.
void on_fatal_signal(int signal) {
  if (errno == ENOMEM || (signal == SIGABRT && is_near_address_limit()))
    _exit(exit_code_for_memory);
  raise(signal);
}

void close_between(int first, int last) {
  if (first > last) return;
#ifdef SYS_close_range
  if (syscall(SYS_close_range, first, last, 0) == 0) return;
#endif
  const long open_at_most = sysconf(_SC_OPEN_MAX), end = open_at_most > 0 ? open_at_most : 1 << 16;
  for (long file = first; file < std::min(end, last + 1L); file++) close(int(file));
}

}  // namespace

void pz_isolate_child(pz_ints descriptors, int out_of_memory_code) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  exit_code_for_memory = out_of_memory_code;
  struct sigaction action {};
  action.sa_handler = on_fatal_signal;
  action.sa_flags = int(SA_RESETHAND);
  for (int fatal : {SIGABRT, SIGSEGV, SIGBUS}) sigaction(fatal, &action, nullptr);

  int first = 0;
  for (int kept : pz::view(descriptors)) {
    close_between(first, kept - 1);
    first = kept + 1;
  }
  close_between(first, INT_MAX - 1);
  for (int stream = 0; stream < 3; stream++) open("/dev/null", O_RDWR);
  errno = 0;
}
