// Cuts a forked child off from all that it has inherited and does not need.
#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdlib>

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

bool close_all_but(pz::Span<int32_t> kept) {
#ifdef SYS_close_range
  int first = 0;
  for (size_t i = 0; i <= kept.size(); i++) {
    const int end = i < kept.size() ? kept[i] : INT_MAX;
    if (first < end && syscall(SYS_close_range, first, end - 1, 0)) return false;
    first = end + (end < INT_MAX);
  }
  return true;
#else
  return static_cast<void>(kept), false;
#endif
}

// A container may allow 2^30 descriptors, so they are listed if the system can do that.
void close_one_by_one(pz::Span<int32_t> kept) {
  const auto close_unless_kept = [&](int file) {
    if (!std::binary_search(kept.begin(), kept.end(), file)) close(file);
  };
  for (const char *folder : {"/proc/self/fd", "/dev/fd"}) {
    DIR *const listing = opendir(folder);
    if (!listing) continue;
    while (const dirent *entry = readdir(listing)) {
      const int file = std::atoi(entry->d_name);
      if (entry->d_name[0] != '.' && file != dirfd(listing)) close_unless_kept(file);
    }
    closedir(listing);
    return;
  }
  for (int file = 0; file < 1 << 16; file++) close_unless_kept(file);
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
  mallopt(M_MMAP_THRESHOLD, kLargestBlock), mallopt(M_TRIM_THRESHOLD, 2 * kStretch);
  mallopt(M_TOP_PAD, kStretch);
  void *volatile block = std::malloc(kLargestBlock - kUsualPad);
  mallopt(M_TOP_PAD, kUsualPad);
  const uintptr_t end = reinterpret_cast<uintptr_t>(sbrk(0));
  if (end > first) madvise(reinterpret_cast<void *>(first), end - first, MADV_HUGEPAGE);
  std::free(block);
#endif
}

}  // namespace

void pz_isolate_child(pz_ints descriptors, int out_of_memory_code) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  exit_code_for_memory = out_of_memory_code;
  struct sigaction action{};
  action.sa_handler = on_fatal_signal;
  action.sa_flags = int(SA_RESETHAND);
  for (int fatal : {SIGABRT, SIGSEGV, SIGBUS}) sigaction(fatal, &action, nullptr);

  if (!close_all_but(pz::view(descriptors))) close_one_by_one(pz::view(descriptors));
  for (int stream = 0; stream < 3; stream++) open("/dev/null", O_RDWR);
  widen_heap();
  errno = 0;
}
