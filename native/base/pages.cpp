#include "base/pages.hpp"

#include <sys/mman.h>

#include <cstdlib>

namespace pz {
namespace {

constexpr size_t kMappedFrom = size_t{1} << 20;

void *map_block(size_t bytes) {
  void *block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) return nullptr;
#ifdef MADV_HUGEPAGE
  madvise(block, bytes, MADV_HUGEPAGE);
#endif
  return block;
}

}  // namespace

void *grow_block(void *block, size_t old_bytes, size_t new_bytes) {
#if defined(MREMAP_MAYMOVE) && !defined(__SANITIZE_THREAD__)  // that sanitizer misses remapping
  if (old_bytes >= kMappedFrom) {
    void *moved = mremap(block, old_bytes, new_bytes, MREMAP_MAYMOVE);
    return moved == MAP_FAILED ? nullptr : moved;
  }
#endif
  void *fresh = new_bytes >= kMappedFrom ? map_block(new_bytes) : std::calloc(new_bytes, 1);
  if (fresh && block) {
    std::memcpy(fresh, block, old_bytes);
    free_block(block, old_bytes);
  }
  return fresh;
}

void free_block(void *block, size_t bytes) {
  if (bytes >= kMappedFrom) {
    munmap(block, bytes);
  } else {
    std::free(block);
  }
}

}  // namespace pz
