// Extended resolution over diagram nodes, after Sinz and Biere (2006) and Bryant and Heule (2021).
//
// A node that a proof mentions gets a fresh variable, defined as the node's meaning by up to five
// RAT clauses. Each recursive call leaves a lemma on a stack. Its caller proves its own lemma from
// those and the definitions, by a case split on the top variable, and puts it in their place.
// Lemmas live as long as the cache does, definitions as long as their node.
#pragma once

#include <array>
#include <initializer_list>

#include "diagram/store.hpp"
#include "proof/lines.hpp"

namespace pz {

constexpr Lit kNoLit = UINT32_MAX;

// first and second imply conclusion, unless the literal is true.
struct Claim {
  Ref first = kTrue, second = kTrue, conclusion = kTrue;
  Lit unless = kNoLit;
};

enum class Edge { pos, neg, rest };

class Lemmas {
 public:
  struct Pair {
    uint32_t first, second;  // positions in the list of lemmas; 0 for one that needs no clause
  };

  Lemmas(Proof &proof, const Numbering &numbering, const Store &store, Control &control);

  // For the recursions.
  size_t mark() const { return stack_.size(); }
  Pair prove(size_t mark, Level level, const Claim &claim, const Claim &other);
  void remember(size_t slot, Pair lemmas) { cached_[slot] = lemmas; }
  Pair last_since(size_t mark) const { return {stack_.size() > mark ? stack_.back() : 0, 0}; }
  void recall(size_t slot) { push(cached_[slot]); }

  // For the engines. A node is established once its variable is a unit clause of the proof.
  void establish_clause(Ref chain, Id clause);
  // From established premises and the stack, by a case split unless pivot is kNoLevel.
  void establish(Ref conclusion, std::initializer_list<Ref> premises, Level pivot = kNoLevel);
  int32_t variable(Ref ref) {
    return records_[ref].variable ? records_[ref].variable : define(ref);
  }
  Id unit(Ref ref) const { return records_[ref].unit; }
  Id edge(Ref ref, Edge which) const;
  void forget_all();

  // For arguments, which write steps of their own about nodes.
  Name name(Ref ref) { return ref == kTrue ? kYes : ref == kFalse ? kNo : variable(ref); }
  void reuse(Pair lemmas) { push(lemmas); }
  void offer_stack(Lines &lines) const;
  Line rise(Ref bdd,
            bool high);  // the node holds if its variable has this value and that child holds
  Line fall(Ref bdd, bool high);  // and the other way round
  void establish_by(Ref ref, Id unit_clause) { records_[ref].unit = unit_clause; }

  // For the Manager.
  size_t size() const { return lemma_count_; }
  void begin_operation() { stack_.clear(); }
  void reserve_nodes(size_t capacity) { records_.grow(capacity); }
  void resize_cache(size_t size);
  void forget_dead();

 private:
  // The first three say what a node implies, as in Edge; the others what implies it.
  enum Role { down_pos, down_neg, down_rest, up_low, up_high };

  struct Clause {
    Id id = 0;  // 0: there is no such clause, as it would be true
    uint32_t size = 0;
    int32_t literals[5];

    void push(int32_t literal) { literals[size++] = literal; }
    Span<int32_t> view() const { return {literals, size}; }
  };

  struct Record {
    int32_t variable;
    uint32_t roles;  // a bit for each defining clause; their numbers are consecutive
    Id first, unit;
  };

  class Chain;
  using Table = std::array<int32_t, 1024>;  // of a chain's false literals, by their lowest bits

  int32_t define(Ref ref);
  Clause definition(Ref ref, Role role) const;
  Line line_of(Ref bdd, Role role);
  uint32_t prove(size_t mark, Level level, const Claim &claim);
  void settle(Chain &chain, size_t mark, Level level, const Claim &claim);
  void follow(Chain &chain, size_t mark, Level level, const Claim &claim, bool high);
  void follow_stack(Chain &chain, size_t mark);
  Id write(const Clause &clause, const Chain &chain);
  uint32_t keep(const Clause &lemma);
  void push(Pair lemmas) {
    if (lemmas.first) stack_.push_back(lemmas.first);
    if (lemmas.second) stack_.push_back(lemmas.second);
  }
  void forget(bool all);

  Proof &proof_;
  const Numbering &numbering_;
  const Store &store_;
  Pages<Record> records_;
  Pages<Pair> cached_;
  Pages<Clause> lemmas_;
  uint32_t lemma_count_ = 1;
  std::vector<uint32_t> stack_;
  std::vector<Ref> defined_;
  std::vector<Id> hints_;
  Table tables_[2] = {};  // for a lemma, and for its first case
};

}  // namespace pz
