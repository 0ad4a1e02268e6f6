// Where in a list each hash first occurs: a table of fixed size, in a single allocation.
#pragma once

#include <cstdint>
#include <vector>

namespace pz {

class Places {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;

  // For at most so many hashes, which must be well mixed.
  explicit Places(size_t most) {
    size_t size = 2;
    while (size < 2 * most) size *= 2;
    entries_.resize(size);
  }

  // False if the hash has a place already, which it keeps.
  bool add(uint64_t hash, uint32_t place = 0) {
    Entry &entry = entries_[slot(hash)];
    if (entry.place != kNone) return false;
    entry = {hash, place};
    return true;
  }

  uint32_t find(uint64_t hash) const { return entries_[slot(hash)].place; }

 private:
  struct Entry {
    uint64_t hash = 0;
    uint32_t place = kNone;
  };

  size_t slot(uint64_t hash) const {
    const size_t mask = entries_.size() - 1;
    size_t at = hash & mask;
    while (entries_[at].place != kNone && entries_[at].hash != hash) at = (at + 1) & mask;
    return at;
  }

  std::vector<Entry> entries_;
};

}  // namespace pz
