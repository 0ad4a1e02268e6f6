// The nodes and their unique table, shared by all threads of a job.
//
// A node (level, pos, neg, rest) is the paper's combined node. For the level's variable v it means
//     (v or pos) and (not v or neg) and rest.
// A BDD node is the case rest = true, with pos as its low child and neg as its high one. So both
// kinds share the table, the two sinks and the definitions in a proof, and every BDD is also the
// ZDD of the clauses that block its paths to false.
//
// Nodes never move. Lookup and insertion are lock-free; growth and collection need all threads
// out of the table, which the Manager arranges.
#pragma once

#include "base/formula.hpp"
#include "base/pages.hpp"

namespace pz {

using Ref = uint32_t;

constexpr Ref kTrue = 0;   // the paper's 0 sink: no clause
constexpr Ref kFalse = 1;  // the paper's 1 sink: the empty clause
constexpr Ref kNoRef = UINT32_MAX;

inline bool is_sink(Ref ref) { return ref <= kFalse; }

struct Node {
  Level level;
  Ref pos, neg, rest;

  bool operator==(const Node &other) const { return std::memcmp(this, &other, sizeof(Node)) == 0; }
};

// The free slots, among 64 in a row, that one thread may fill.
struct Allotment {
  Ref base = 0;
  uint64_t free = 0;
};

class Store {
 public:
  static constexpr size_t kMaxCapacity = size_t{1} << 31;
  static constexpr size_t kBytesPerNode = sizeof(Node) + 2 * sizeof(uint32_t) + 1;

  Store(Control &control, size_t capacity);

  const Node &operator[](Ref ref) const { return nodes_[ref]; }
  size_t capacity() const { return capacity_; }
  size_t used() const { return used_.load(std::memory_order_relaxed); }
  bool is_live(Ref ref) const { return taken_[ref / 64] >> ref % 64 & 1; }

  // kNoRef when the table is full.
  Ref insert(const Node &node, Allotment &mine, bool concurrent) {
    const uint64_t code = hash(node);
    for (size_t at = home(code);; at = (at + 1) & slot_mask_) {
      uint32_t slot = __atomic_load_n(&slots_[at], __ATOMIC_ACQUIRE);
      if (!slot) {
        if (!mine.free && !allot(mine)) return kNoRef;
        const Ref ref = mine.base + Ref(__builtin_ctzll(mine.free));
        nodes_[ref] = node;
        if (publish(at, slot, tag(code) | ref, concurrent)) {
          mine.free &= mine.free - 1;
          return ref;
        }
      }
      const Ref ref = slot ^ tag(code);
      if (ref < capacity_ && nodes_[ref] == node) return ref;
    }
  }

  // kNoRef when there is no such node.
  Ref find(const Node &node) const;

  // The rest is for times when no operation runs.
  void give_back(Allotment &mine);
  void forget_all();
  void keep(Ref root);
  void reserve(size_t capacity);  // may fail, and then changes nothing
  void reindex(size_t capacity);  // after forget_all and keep, or after reserve

 private:
  static uint64_t hash(const Node &node) {
    const uint64_t upper = (uint64_t(node.level) << 32 | node.pos) * 0x9E3779B97F4A7C15u;
    const uint64_t lower = (uint64_t(node.rest) << 32 | node.neg) * 0xC2B2AE3D27D4EB4Fu;
    const uint64_t mixed = upper + lower;
    return (mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93u;
  }
  size_t home(uint64_t code) const { return size_t(code >> 32) & slot_mask_; }
  // The bits of a slot that references don't need hold more of the hash: fewer nodes are read.
  uint32_t tag(uint64_t code) const { return uint32_t(code) & ~uint32_t(capacity_ - 1); }

  bool publish(size_t at, uint32_t &seen, uint32_t slot, bool concurrent) {
    if (concurrent) {
      return __atomic_compare_exchange_n(&slots_[at], &seen, slot, false, __ATOMIC_ACQ_REL,
                                         __ATOMIC_ACQUIRE);
    }
    slots_[at] = slot;
    return true;
  }
  bool allot(Allotment &mine);

  Control &control_;
  Pages<Node> nodes_;
  Pages<uint32_t> slots_;
  Pages<uint64_t> taken_;
  size_t capacity_ = 0, slot_mask_ = 0;
  std::vector<Ref> to_keep_;
  alignas(64) std::atomic<size_t> next_word_{0};
  std::atomic<size_t> used_{0};
};

}  // namespace pz
