// A hash table from three numbers to a value, for recursions that must never repeat a call.
#pragma once

#include <array>
#include <utility>

#include "base/control.hpp"
#include "base/lists.hpp"

namespace pz {

template <class Value>
class Memo {
 public:
  using Key = std::array<int64_t, 3>;

  explicit Memo(Control &control) : control_(control), account_(control), entries_(16) {}

  const Value *find(const Key &key) {
    const Entry &entry = slot(key);
    return entry.is_used ? &entry.value : nullptr;
  }

  Value put(const Key &key, Value value) {
    if (++size_ % 4096 == 0) control_.check();
    if (2 * size_ > entries_.size()) grow();
    slot(key) = {key, value, true};
    return value;
  }

  size_t size() const { return size_; }

  void clear() {
    entries_ = std::vector<Entry>(16);
    size_ = 0;
    account_.resize(0);
  }

 private:
  struct Entry {
    Key key;
    Value value;
    bool is_used;
  };

  [[gnu::noinline]] void grow() {
    account_.resize(5 * entries_.size() * sizeof(Entry));
    for (const Entry &entry : std::exchange(entries_, std::vector<Entry>(4 * entries_.size()))) {
      if (entry.is_used) slot(entry.key) = entry;
    }
  }

  Entry &slot(const Key &key) {
    const uint64_t mixed = uint64_t(key[0]) * 0xC2B2AE3D27D4EB4Fu +
                           uint64_t(key[1]) * 0xD6E8FEB86659FD93u + uint64_t(key[2]);
    for (size_t at = scrambled(mixed);; at++) {
      Entry &entry = entries_[at & (entries_.size() - 1)];
      const Key &other = entry.key;
      if (!entry.is_used || (other[0] == key[0] && other[1] == key[1] && other[2] == key[2]))
        return entry;
    }
  }

  Control &control_;
  Reservation account_;
  std::vector<Entry> entries_;
  size_t size_ = 0;
};

}  // namespace pz
