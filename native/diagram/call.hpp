// What every recursive operation shares: the cache look-up and store, the lemma for the proof, and
// sub-calls that another thread may take. Log says whether a proof is being written.
#pragma once

#include <algorithm>

#include "diagram/lemmas.hpp"
#include "diagram/team.hpp"

namespace pz {

enum class Op : Tag {
  unite = 1,
  unite_free,
  difference,
  is_subsumed,
  minimal,
  distribute,
  positive,
  negative,
  without,
  extract,
  units,
  propagate,
  conjoin,
  disjoin,
  subtract,
  from_zdd,
  entail,
  cover_clauses,
  cover_function,
  multiply,
  count
};

// Logged entries have lemmas, so they get tags of their own. Each and-exists group has one too.
constexpr Tag kFirstGroupTag = 2 * Tag(Op::count);

template <bool Log>
class Call {
 public:
  PZ_INLINE Call(Worker &w, Op op, Ref a, Ref b) : Call(w, 2 * Tag(op) + Log, a, b) {}
  PZ_INLINE Call(Worker &w, Tag tag, Ref a, Ref b)
      : w_(w), tag_(tag), a_(a), b_(b), slot_(w.cache->slot(tag, a, b)) {}

  // The cached result, or kNoRef.
  PZ_INLINE Ref recall() {
    const Ref result = w_.cache->get(slot_, tag_, a_, b_);
    if (result == kNoRef) w_.tick();
    if constexpr (Log) {
      mark_ = lemmas().mark();
      if (result != kNoRef) lemmas().recall(slot_);
    }
    return result;
  }

  // Starts the memory accesses of a sub-call of the same operation, so that they overlap.
  PZ_INLINE void anticipate(Ref a, Ref b) const {
    __builtin_prefetch(&w_[a]);
    __builtin_prefetch(&w_[b]);
    w_.cache->prefetch(tag_, std::min(a, b), std::max(a, b));
  }

  // These cache the result c. They differ in the lemma, which a case split on level proves.
  PZ_INLINE Ref follows_from_both(Level level, Ref c) { return finish(level, {a_, b_, c}); }
  PZ_INLINE Ref follows_from_first(Level level, Ref c, Lit unless = kNoLit) {
    return finish(level, {a_, kTrue, c, unless});
  }
  PZ_INLINE Ref follows_from_each(Level level, Ref c) {
    return finish(level, {a_, kTrue, c}, {b_, kTrue, c});
  }

  // The result is one operand, and the last sub-call's lemma says that the other implies it.
  PZ_INLINE Ref is_implied(Ref c) {
    if constexpr (Log) lemmas().remember(slot_, lemmas().last_since(mark_));
    return remember(c);
  }

  // An intermediate lemma that replaces those of the sub-calls so far.
  void note(Level level, Ref c) {
    if constexpr (Log) lemmas().prove(mark_, level, {a_, kTrue, c}, {});
  }

  PZ_INLINE Ref remember(Ref c) {
    w_.cache->put(slot_, tag_, a_, b_, c, w_.tables.concurrent && w_.cache == &w_.tables.cache);
    return c;
  }

 private:
  Lemmas &lemmas() { return *w_.tables.lemmas; }

  PZ_INLINE Ref finish(Level level, const Claim &claim, const Claim &other = {}) {
    remember(claim.conclusion);
    if constexpr (Log) lemmas().remember(slot_, lemmas().prove(mark_, level, claim, other));
    return claim.conclusion;
  }

  Worker &w_;
  const Tag tag_;
  const Ref a_, b_;
  const size_t slot_;
  size_t mark_ = 0;
};

// A sub-call that runs at get(), unless another thread has taken it by then.
template <Fork::Function Operation>
class Later {
 public:
  PZ_INLINE Later(Worker &w, Ref a, Ref b) : w_(w), a_(a), b_(b) {
    if (w.offers_forks && !is_sink(a) && !is_sink(b)) fork_.offer(w, Operation, a, b);
  }
  PZ_INLINE Ref get() {
    const Ref result = fork_.join();
    return result != kNoRef ? result : Operation(w_, a_, b_);
  }

 private:
  Worker &w_;
  const Ref a_, b_;
  Fork fork_;
};

inline void order_operands(Ref &a, Ref &b) {
  if (a > b) std::swap(a, b);
}

}  // namespace pz
