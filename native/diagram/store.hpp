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

#include <algorithm>

#include "base/inline.hpp"
#include "base/numbering.hpp"
#include "base/pages.hpp"
#include "diagram/lengths.hpp"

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

// The free slots, among 64 in a row, that one thread may fill, and the words of 64 that it has
// next.
struct Allotment {
  Ref base = 0;
  uint64_t free = 0;
  size_t next_word = 0, end_word = 0;
};

class Store {
 public:
  static constexpr size_t kMaxCapacity = size_t{1} << 31;
  static constexpr size_t kBytesPerNode = sizeof(Node) + 3 * sizeof(uint32_t) + sizeof(Lengths) + 1;

  Store(Control &control, size_t capacity);

  const Node &operator[](Ref ref) const { return nodes_[ref]; }
  Lengths lengths(Ref ref) const { return lengths_[ref]; }
  size_t capacity() const { return capacity_; }
  size_t used() const { return used_.load(std::memory_order_relaxed); }
  bool is_live(Ref ref) const { return taken_[ref / 64] >> ref % 64 & 1; }

  // kNoRef when the table is full. A node of a BDD is spared the work on its clauses' lengths.
  template <bool Clauses>
  PZ_INLINE Ref insert(const Node &node, Allotment &mine, bool concurrent) {
    for (Probe probe(*this, node);; probe.advance()) {
      uint32_t slot = __atomic_load_n(&slots_[probe.at], __ATOMIC_ACQUIRE);
      if (!slot) {
        if (!mine.free && !allot(mine, concurrent)) return kNoRef;
        const Ref ref = mine.base + Ref(__builtin_ctzll(mine.free));
        nodes_[ref] = node;
        lengths_[ref] = Clauses ? lengths_of(node) : Lengths::unknown();
        if (node.rest != kTrue) jumps_[ref] = jump_from(node);
        if (publish(probe.at, slot, probe.tag | ref, concurrent)) {
          mine.free &= mine.free - 1;
          return ref;
        }
      }
      const Ref ref = slot ^ probe.tag;
      if (ref < capacity_ && nodes_[ref] == node) return ref;
    }
  }

  // The clauses of a ZDD that start at level or below: a walk along its rest edges.
  PZ_INLINE Ref skip_to(Ref ref, Level level) const {
    for (Level at; (at = nodes_[ref].level) < level;) {
      const Ref rest = nodes_[ref].rest;
      ref = rest != kTrue && at / kStride < level / kStride ? jumps_[ref] : rest;
    }
    return ref;
  }

  // kNoRef when there is no such node.
  Ref find(const Node &node) const;

  static uint64_t hash(const Node &node) {
    const uint64_t upper = (uint64_t(node.level) << 32 | node.pos) * 0x9E3779B97F4A7C15u;
    const uint64_t lower = (uint64_t(node.rest) << 32 | node.neg) * 0xC2B2AE3D27D4EB4Fu;
    const uint64_t mixed = upper + lower;
    return (mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93u;
  }

  // The rest is for times when no operation runs.
  void give_back(Allotment &mine);
  void forget_all();
  void keep(Ref root);
  void reserve(size_t capacity);                  // may fail, and then changes nothing
  void reindex(size_t capacity, size_t threads);  // after forget_all and keep, or after reserve

 private:
  static constexpr Level kStride = 16;

  Lengths lengths_of(const Node &node) const {
    return Lengths::of(lengths_[node.pos], lengths_[node.neg], lengths_[node.rest]);
  }

  // The first node along the rest edges that is in a later stretch of kStride levels.
  Ref jump_from(const Node &node) const {
    const Node &next = nodes_[node.rest];
    if (next.level / kStride != node.level / kStride) return node.rest;
    return next.rest == kTrue ? kTrue : jumps_[node.rest];
  }

  // The slots at which a node may be. The first few lie beside its newest child's number: nodes
  // are made bottom up and numbered as they come, so most look-ups hit memory that was just used.
  // Only where those are taken does the search jump to a place given by the hash.
  class Probe {
   public:
    Probe(const Store &store, const Node &node) : code_(hash(node)), mask_(store.slot_mask_) {
      at = 2 * size_t(std::max({node.pos, node.neg, node.rest}));
      tag = uint32_t(code_) & ~uint32_t(mask_ / 2);
    }
    void advance() {
      // An odd stride visits every run, so the search ends however crowded a stretch is.
      if (++steps_ % kRun == 0) at = kRun * ((code_ >> 32) + steps_ / kRun * (code_ >> 20 | 1)) - 1;
      at = (at + 1) & mask_;
    }

    size_t at;
    uint32_t tag;  // more of the hash, in the bits that references don't need: fewer nodes are read

   private:
    static constexpr size_t kRun = 4;

    const uint64_t code_;
    const size_t mask_;
    size_t steps_ = 0;
  };

  bool publish(size_t at, uint32_t &seen, uint32_t slot, bool concurrent) {
    if (concurrent) {
      return __atomic_compare_exchange_n(&slots_[at], &seen, slot, false, __ATOMIC_ACQ_REL,
                                         __ATOMIC_ACQUIRE);
    }
    slots_[at] = slot;
    return true;
  }
  bool allot(Allotment &mine, bool concurrent);

  Control &control_;
  Pages<Node> nodes_;
  Pages<Ref> jumps_;  // set only for nodes with a rest, so BDDs never touch it
  Pages<Lengths> lengths_;
  Pages<uint32_t> slots_;
  Pages<uint64_t> taken_;
  size_t capacity_ = 0, slot_mask_ = 0;
  std::vector<Ref> to_keep_;
  alignas(64) std::atomic<size_t> next_word_{0};
  std::atomic<size_t> used_{0};
};

}  // namespace pz
