// Sets up a worker process: how it ends, and its heap.
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>

#include "interface/pysat_zdd.h"

namespace {

int exit_code_for_memory;
pid_t parent_process;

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

// It has a thread of its own, as a solver holds the interpreter's lock and never looks up.
void *end_with_parent(void *) {
  constexpr useconds_t kBetweenLooks = 100'000;
  while (getppid() == parent_process) usleep(kBetweenLooks);
  _exit(1);
}

// A CDCL solver waits for memory most of the time, and on a large formula for fresh pages too. So
// the heap gets a stretch of huge pages, which costs nothing until it is used.
void widen_heap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr int kStretch = 256 << 20, kLargestBlock = 32 << 20, kUsualPad = 128 << 10;
  for (auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit; getrlimit(resource, &limit) || limit.rlim_cur != RLIM_INFINITY) return;
  }
  const uintptr_t page = uintptr_t(getpagesize());
  const uintptr_t first = (reinterpret_cast<uintptr_t>(sbrk(0)) + page - 1) / page * page;
  mallopt(M_MMAP_THRESHOLD, kLargestBlock);
  mallopt(M_TRIM_THRESHOLD, 2 * kStretch);
  mallopt(M_TOP_PAD, kStretch);
  void *volatile block = std::malloc(kLargestBlock - kUsualPad);
  mallopt(M_TOP_PAD, kUsualPad);
  const uintptr_t end = reinterpret_cast<uintptr_t>(sbrk(0));
  if (end > first) madvise(reinterpret_cast<void *>(first), end - first, MADV_HUGEPAGE);
  std::free(block);
#endif
}

}  // namespace

void pz_become_worker(int parent, int out_of_memory_code) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGCONT);  // a worker that is paused must wake up to end
#endif
  parent_process = parent;
  pthread_t watcher;
  if (pthread_create(&watcher, nullptr, end_with_parent, nullptr)) _exit(out_of_memory_code);

  exit_code_for_memory = out_of_memory_code;
  struct sigaction action {};
  action.sa_handler = on_fatal_signal;
  action.sa_flags = int(SA_RESETHAND);
  for (int fatal : {SIGABRT, SIGSEGV, SIGBUS}) sigaction(fatal, &action, nullptr);

  widen_heap();
  errno = 0;
}
