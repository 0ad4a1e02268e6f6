#include "diagram/store.hpp"

#include <utility>

#include "base/stretches.hpp"
#include "diagram/effort.hpp"

namespace pz {

Store::Store(Control &control, size_t capacity)
    : control_(control),
      nodes_(control),
      jumps_(control),
      lengths_(control),
      slots_(control),
      taken_(control) {
  reserve(capacity);
  nodes_[kTrue] = nodes_[kFalse] = {kNoLevel, kTrue, kTrue, kTrue};
  lengths_[kTrue] = Lengths::of_no_clause();
  forget_all();
  reindex(capacity, 1);
}

Ref Store::find(const Node &node) const {
  for (Probe probe(*this, node);; probe.advance()) {
    const uint32_t slot = __atomic_load_n(&slots_[probe.at], __ATOMIC_ACQUIRE);
    if (!slot) return kNoRef;
    const Ref ref = slot ^ probe.tag;
    if (ref < capacity_ && nodes_[ref] == node) return ref;
  }
}

bool Store::allot(Allotment &mine, bool concurrent) {
  while (!mine.free) {
    if (mine.next_word == mine.end_word) {
      const size_t words =
          concurrent ? std::min(1 + capacity_ / effort::kNodesPerWord, effort::kMostWords) : 1;
      mine.next_word = next_word_.fetch_add(words, std::memory_order_relaxed);
      mine.end_word = mine.next_word + words;
    }
    const size_t word = mine.next_word++;
    if (word >= capacity_ / 64) return false;
    mine.base = Ref(64 * word);
    mine.free = ~taken_[word];
    taken_[word] = UINT64_MAX;
  }
  used_.fetch_add(size_t(__builtin_popcountll(mine.free)), std::memory_order_relaxed);
  return true;
}

void Store::give_back(Allotment &mine) {
  taken_[mine.base / 64] &= ~mine.free;
  used_ -= size_t(__builtin_popcountll(mine.free));
  mine = {};
}

void Store::forget_all() {
  taken_.zero(capacity_ / 64);
  taken_[0] = 1 << kTrue | 1 << kFalse;
  used_ = 2;
}

void Store::keep(Ref root) {
  size_t kept = 0;
  const auto reach = [&](Ref ref) {
    if (is_live(ref)) return;
    taken_[ref / 64] |= uint64_t{1} << ref % 64;
    __builtin_prefetch(&nodes_[ref]);
    to_keep_.push_back(ref);
  };
  reach(root);
  while (!to_keep_.empty()) {
    const Node node = nodes_[to_keep_.back()];
    to_keep_.pop_back();
    reach(node.rest);
    reach(node.neg);
    reach(node.pos);
    if (++kept % 65536 == 0) control_.check();
  }
  if (kept) used_ += kept;
}

void Store::reserve(size_t capacity) {
  nodes_.grow(capacity);
  jumps_.grow(capacity);
  lengths_.grow(capacity);
  slots_.grow(2 * capacity);
  taken_.grow(capacity / 64);
}

void Store::reindex(size_t capacity, size_t threads) {
  const size_t old = std::exchange(capacity_, capacity);
  slot_mask_ = 2 * capacity - 1;
  next_word_ = 0;
  for_stretches(2 * old, threads, control_,
                [&](size_t first, size_t end) { std::fill(&slots_[first], &slots_[end], 0); });
  for_stretches(old, threads, control_, [&](size_t first, size_t end) {
    for (size_t word = first / 64; word < end / 64; word++) {
      for (uint64_t bits = taken_[word]; bits; bits &= bits - 1) {
        const Ref ref = Ref(64 * word) + Ref(__builtin_ctzll(bits));
        if (is_sink(ref)) continue;
        for (Probe probe(*this, nodes_[ref]);; probe.advance()) {
          uint32_t slot = __atomic_load_n(&slots_[probe.at], __ATOMIC_RELAXED);
          if (!slot && publish(probe.at, slot, probe.tag | ref, threads > 1)) break;
        }
      }
    }
  });
}

}  // namespace pz
