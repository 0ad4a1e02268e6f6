#include "diagram/lemmas.hpp"

#include <algorithm>

#include "base/inline.hpp"

namespace pz {
namespace {

// Without a processor flag, the built-in is a library call.
constexpr uint8_t kBitsSet[32] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4,
                                  1, 2, 2, 3, 2, 3, 3, 4, 2, 3, 3, 4, 3, 4, 4, 5};

}  // namespace

// Unit propagation over a handful of clauses, offered in the order in which they are needed. It
// keeps as hints exactly those that are unit or false, whatever coincides among the nodes.
class Lemmas::Chain {
 public:
  Chain(const Clause &goal, Table &table) : table_(table) {
    for (int32_t literal : goal.view()) falsify(literal);
  }
  Chain(const Chain &) = delete;
  ~Chain() {
    while (assigned_) slot(false_[--assigned_]) = 0;
  }

  PZ_INLINE void offer(const Clause &clause) {
    if (conflict || !clause.id) return;
    int32_t open = 0;
    for (int32_t literal : clause.view()) {
      if (is_false(literal)) continue;
      if (open) return;
      open = literal;
    }
    if (open && is_false(-open)) return;
    if (assigned_ == kRoom) throw std::logic_error("a lemma needs too many hints");
    hints_[hint_count_++] = clause.id;
    falsify(-open);
    conflict = !open;
  }

  PZ_INLINE bool is_false(int32_t literal) const {
    if (slot(literal) == literal) return true;
    return is_crowded_ && std::count(false_, false_ + assigned_, literal);
  }

  bool is_assigned(int32_t variable) const { return is_false(variable) || is_false(-variable); }
  Span<Id> hints() const { return {hints_, hint_count_}; }

  bool conflict = false;

 private:
  static constexpr size_t kRoom = 64;

  int32_t &slot(int32_t literal) const { return table_[uint32_t(literal) % table_.size()]; }

  void falsify(int32_t literal) {
    is_crowded_ |= slot(literal) != 0;
    slot(literal) = false_[assigned_++] = literal;
  }

  Table &table_;
  bool is_crowded_ = false;  // whether two literals have met in a slot
  int32_t false_[kRoom];
  Id hints_[kRoom];
  size_t assigned_ = 0, hint_count_ = 0;
};

Lemmas::Lemmas(Proof &proof, const Numbering &numbering, const Store &store, Control &control)
    : proof_(proof),
      numbering_(numbering),
      store_(store),
      records_(control),
      cached_(control),
      lemmas_(control) {
  reserve_nodes(store.capacity());
  resize_cache(store.capacity());
}

// Mirrors Cache::resize.
void Lemmas::resize_cache(size_t size) {
  size_t done = cached_.size();
  cached_.grow(size);
  for (; done && done < size; done *= 2) {
    std::memcpy(&cached_[done], &cached_[0], done * sizeof(Pair));
  }
}

PZ_INLINE inline Lemmas::Clause Lemmas::definition(Ref ref, Role role) const {
  const Record &record = records_[ref];
  Clause clause;
  if (!(record.roles >> role & 1)) return clause;
  clause.id = record.first + kBitsSet[record.roles & ((1u << role) - 1)];
  const Node &node = store_[ref];
  const int32_t sign = role <= down_rest ? 1 : -1;
  const bool low = role == down_pos || role == up_low;
  const Ref child = role == down_rest ? node.rest : low ? node.pos : node.neg;
  clause.push(-sign * record.variable);
  if (role != down_rest) clause.push((low ? 1 : -1) * numbering_.name(node.level));
  if (!is_sink(child)) clause.push(sign * records_[child].variable);
  if (sign < 0 && node.rest != kTrue && node.rest != child) {
    clause.push(-records_[node.rest].variable);
  }
  return clause;
}

Id Lemmas::edge(Ref ref, Edge which) const { return definition(ref, Role(which)).id; }

Line Lemmas::rise(Ref bdd, bool high) { return line_of(bdd, high ? up_high : up_low); }
Line Lemmas::fall(Ref bdd, bool high) { return line_of(bdd, high ? down_neg : down_pos); }

Line Lemmas::line_of(Ref bdd, Role role) {
  variable(bdd);
  const Clause clause = definition(bdd, role);
  return {clause.id, {clause.literals, clause.literals + clause.size}};
}

void Lemmas::offer_stack(Lines &lines) const {
  for (uint32_t lemma : stack_) lines.by(lemmas_[lemma].id, lemmas_[lemma].view());
}

int32_t Lemmas::define(Ref ref) {
  const Node node = store_[ref];
  for (Ref child : {node.pos, node.neg, node.rest}) {
    if (!is_sink(child)) variable(child);
  }
  Record &record = records_[ref];
  record.variable = proof_.fresh_variable();
  record.roles = uint32_t((node.pos != kTrue) << down_pos | (node.neg != kTrue) << down_neg |
                          (node.rest != kTrue) << down_rest | (node.pos != kFalse) << up_low |
                          (node.neg != kFalse) << up_high);
  defined_.push_back(ref);
  // No clause holds the variable yet, and each upward clause clashes with each downward one.
  Id cases[3];
  size_t downward = 0;
  for (Role role : {down_pos, down_neg, down_rest, up_low, up_high}) {
    if (!(record.roles >> role & 1)) continue;
    const Id id = proof_.add(definition(ref, role).view(), {cases, role < up_low ? 0 : downward});
    if (!downward) record.first = id;
    if (role < up_low) cases[downward++] = -id;
  }
  return record.variable;
}

Lemmas::Pair Lemmas::prove(size_t mark, Level level, const Claim &claim, const Claim &other) {
  const Pair lemmas{prove(mark, level, claim), other.conclusion ? prove(mark, level, other) : 0};
  stack_.resize(mark);
  push(lemmas);
  return lemmas;
}

uint32_t Lemmas::prove(size_t mark, Level level, const Claim &claim) {
  const Ref c = claim.conclusion;
  if (c == kTrue || c == claim.first || c == claim.second) return 0;
  Clause goal;
  if (claim.first != kTrue) goal.push(-variable(claim.first));
  if (claim.second != kTrue) goal.push(-variable(claim.second));
  if (c != kFalse) goal.push(variable(c));
  if (claim.unless != kNoLit) goal.push(numbering_.external(claim.unless));

  Chain chain(goal, tables_[0]);
  const int32_t top = numbering_.name(level);
  if (!chain.is_assigned(top)) settle(chain, mark, level, claim);
  Clause low_case;
  if (!chain.conflict && !chain.is_assigned(top)) {
    low_case = goal;
    low_case.push(top);
    Chain low(low_case, tables_[1]);
    follow(low, mark, level, claim, false);
    low_case.id = write(low_case, low);
    chain.offer(low_case);
  }
  follow(chain, mark, level, claim, chain.is_false(-top));
  goal.id = write(goal, chain);
  if (low_case.id) proof_.remove(low_case.id, low_case.view());
  return keep(goal);
}

// Propagation often rules out one value of the variable. The lemma then takes one step, not two.
void Lemmas::settle(Chain &chain, size_t mark, Level level, const Claim &claim) {
  for (Ref premise : {claim.first, claim.second}) {
    const Node &node = store_[premise];
    if (node.level != level || (node.pos != kFalse && node.neg != kFalse)) continue;
    return chain.offer(definition(premise, node.pos == kFalse ? down_pos : down_neg));
  }
  const auto offer_of_premises = [&](Role role) PZ_INLINE {
    for (Ref premise : {claim.first, claim.second}) {
      if (store_[premise].level == level) chain.offer(definition(premise, role));
    }
  };
  const auto forks = [&](Ref ref) {
    const Node &node = store_[ref];
    return node.level == level && node.pos != kTrue && node.neg != kTrue;
  };
  const Node &result = store_[claim.conclusion];
  if (result.level == level) {
    if (forks(claim.conclusion)) return;
    if (result.rest != kTrue) {
      offer_of_premises(down_rest);
      follow_stack(chain, mark);
    }
    return chain.offer(definition(claim.conclusion, result.pos == kTrue ? up_low : up_high));
  }
  // Backwards from the conclusion, to a child of a premise that can't hold.
  const bool has_both = store_[claim.first].level == store_[claim.second].level;
  if (has_both && (forks(claim.first) || forks(claim.second))) return;
  offer_of_premises(down_rest);
  for (size_t i = stack_.size(); i > mark;) chain.offer(lemmas_[stack_[--i]]);
  offer_of_premises(down_pos);
  offer_of_premises(down_neg);
}

// Down from the premises, across by the sub-calls' lemmas, and up to the conclusion.
void Lemmas::follow(Chain &chain, size_t mark, Level level, const Claim &claim, bool high) {
  for (Ref premise : {claim.first, claim.second}) {
    if (store_[premise].level != level) continue;
    chain.offer(definition(premise, high ? down_neg : down_pos));
    if (store_[premise].rest != kTrue) chain.offer(definition(premise, down_rest));
  }
  follow_stack(chain, mark);
  if (store_[claim.conclusion].level == level) {
    chain.offer(definition(claim.conclusion, high ? up_high : up_low));
  }
}

void Lemmas::follow_stack(Chain &chain, size_t mark) {
  for (size_t i = mark; i < stack_.size(); i++) chain.offer(lemmas_[stack_[i]]);
}

Id Lemmas::write(const Clause &clause, const Chain &chain) {
  if (!chain.conflict) throw std::logic_error("a lemma does not follow from its hints");
  return proof_.add(clause.view(), chain.hints());
}

uint32_t Lemmas::keep(const Clause &lemma) {
  if (lemma_count_ >= lemmas_.size()) {
    if (lemma_count_ > UINT32_MAX / 2) throw Stop{PZ_OUT_OF_MEMORY};
    lemmas_.grow(2 * size_t{lemma_count_});
  }
  lemmas_[lemma_count_] = lemma;
  return lemma_count_++;
}

// If the chain's top node were false, so would be each literal in turn, and so the clause.
void Lemmas::establish_clause(Ref chain, Id clause) {
  if (chain != kFalse && unit(chain)) return;
  Clause goal;
  if (chain != kFalse) goal.push(variable(chain));
  hints_.clear();
  for (Ref ref = chain; ref != kFalse;) {
    const bool negative = store_[ref].pos == kTrue;
    const Ref next = negative ? store_[ref].neg : store_[ref].pos;
    hints_.push_back(definition(ref, negative ? up_low : up_high).id);
    if (next != kFalse) hints_.push_back(definition(ref, negative ? up_high : up_low).id);
    ref = next;
  }
  hints_.push_back(clause);
  records_[chain].unit = proof_.add(goal.view(), hints_);
}

void Lemmas::establish(Ref conclusion, std::initializer_list<Ref> premises, Level pivot) {
  if (conclusion == kTrue || unit(conclusion) || unit(kFalse)) return;
  const auto derive = [&](Clause clause, const Clause &other_case) {
    Chain chain(clause, tables_[0]);
    chain.offer(other_case);
    for (Ref premise : premises) {
      if (premise != kTrue) chain.offer({unit(premise), 1, {variable(premise)}});
    }
    follow_stack(chain, 0);
    clause.id = write(clause, chain);
    return clause;
  };
  Clause goal, low_case;
  if (conclusion != kFalse) goal.push(variable(conclusion));
  if (pivot != kNoLevel) {
    low_case = goal;
    low_case.push(numbering_.name(pivot));
    low_case = derive(low_case, Clause{0, 0, {}});
    keep(low_case);
  }
  records_[conclusion].unit = derive(goal, low_case).id;
}

void Lemmas::forget_dead() { forget(false); }
void Lemmas::forget_all() { forget(true); }

void Lemmas::forget(bool all) {
  for (size_t i = 1; i < lemma_count_; i++) proof_.remove(lemmas_[i].id, lemmas_[i].view());
  lemma_count_ = 1;
  stack_.clear();
  const auto dead = std::stable_partition(defined_.begin(), defined_.end(),
                                          [&](Ref ref) { return !all && store_.is_live(ref); });
  // Parents first: their clauses name the variables of their children.
  for (auto at = defined_.end(); at != dead;) {
    Record &record = records_[*--at];
    if (record.unit) proof_.remove(record.unit, {&record.variable, 1});
    if (proof_.is_lrat()) {
      for (int i = kBitsSet[record.roles]; i-- > 0;) proof_.remove(record.first + i, {});
    } else {
      for (Role role : {down_pos, down_neg, down_rest, up_low, up_high}) {
        if (const Clause gone = definition(*at, role); gone.id) proof_.remove(gone.id, gone.view());
      }
    }
    record = {};
  }
  defined_.erase(dead, defined_.end());
}

}  // namespace pz
