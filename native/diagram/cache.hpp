// The operation cache: direct-mapped and lossy. Each entry is guarded by a sequence lock, so that
// a reader never takes half of one entry and half of another, and nobody ever waits.
#pragma once

#include "base/stretches.hpp"
#include "diagram/store.hpp"

namespace pz {

using Tag = uint32_t;  // which operation an entry belongs to; never 0

class Cache {
 public:
  static constexpr Tag kTags = 1 << 13;
  static constexpr size_t kBytesPerEntry = 16;

  Cache(Control &control, size_t size) : entries_(control), mask_(size - 1) { reserve(size); }

  size_t size() const { return mask_ + 1; }

  PZ_INLINE size_t slot(Tag tag, Ref a, Ref b) const {
    const uint64_t mixed = (uint64_t(a) << 32 | b) * 0x9E3779B97F4A7C15u + tag;
    return size_t((mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93u >> 32) & mask_;
  }

  PZ_INLINE void prefetch(Tag tag, Ref a, Ref b) const {
    __builtin_prefetch(&entries_[slot(tag, a, b)]);
  }

  // kNoRef on a miss.
  PZ_INLINE Ref get(size_t slot, Tag tag, Ref a, Ref b) const {
    const Entry &entry = entries_[slot];
    const uint32_t stamp = load(entry.stamp);
    if ((stamp & (kVersion - 1)) != tag || load(entry.key) != key(a, b)) return kNoRef;
    const Ref result = load(entry.result);
    return load(entry.stamp) == stamp ? result : kNoRef;
  }

  PZ_INLINE void put(size_t slot, Tag tag, Ref a, Ref b, Ref result, bool concurrent) {
    Entry &entry = entries_[slot];
    uint32_t stamp = tag;
    if (concurrent) {
      uint32_t seen = load(entry.stamp);
      if (seen & kLocked) return;
      if (!__atomic_compare_exchange_n(&entry.stamp, &seen, seen | kLocked, false, __ATOMIC_ACQUIRE,
                                       __ATOMIC_RELAXED)) {
        return;
      }
      stamp |= (seen & ~(kVersion - 1)) + kVersion;
    }
    __atomic_store_n(&entry.key, key(a, b), __ATOMIC_RELEASE);
    __atomic_store_n(&entry.result, result, __ATOMIC_RELEASE);
    __atomic_store_n(&entry.stamp, stamp, __ATOMIC_RELEASE);
  }

  void clear() { entries_.zero(size()); }
  void reserve(size_t size) { entries_.grow(size); }

  // An entry belongs at its old slot or at the twin in the new half. A copy at both is harmless.
  void resize(size_t size, size_t threads, const Control &control) {
    for (size_t done = mask_ + 1; done < size; done *= 2) {
      for_stretches(done, threads, control, [&](size_t first, size_t end) {
        std::copy(&entries_[first], &entries_[end], &entries_[done + first]);
      });
    }
    mask_ = size - 1;
  }

 private:
  static constexpr uint32_t kLocked = kTags, kVersion = 2 * kTags;

  struct Entry {
    uint64_t key;
    uint32_t stamp;  // version, lock and tag
    Ref result;
  };

  static uint64_t key(Ref a, Ref b) { return uint64_t(a) << 32 | b; }
  template <class T>
  static T load(const T &field) {
    return __atomic_load_n(&field, __ATOMIC_ACQUIRE);
  }

  Pages<Entry> entries_;
  size_t mask_;
};

}  // namespace pz
