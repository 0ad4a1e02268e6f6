// Binary decision diagrams, in the same tables: pos is the low child, neg the high one.
#pragma once

#include <utility>

#include "diagram/zdd.hpp"

namespace pz {

PZ_INLINE inline Ref make_bdd(Worker &w, Level level, Ref low, Ref high) {
  return low == high ? low : w.insert<false>({level, low, high, kTrue});
}

template <bool Log>
struct Bdd {
  struct Split {
    Level level;
    Ref a_low, a_high, b_low, b_high;
  };

  PZ_INLINE static Split split(Worker &w, Ref a, Ref b) {
    const Node n = w[a], m = w[b];
    const bool in_a = n.level <= m.level, in_b = m.level <= n.level;
    return {in_a ? n.level : m.level, in_a ? n.pos : a, in_a ? n.neg : a, in_b ? m.pos : b,
            in_b ? m.neg : b};
  }

  PZ_INLINE static void anticipate(Worker &w, const Call<Log> &call, const Split &s) {
    if (w.cache->size() < effort::kPrefetchFrom) return;
    call.anticipate(s.a_low, s.b_low);
    call.anticipate(s.a_high, s.b_high);
  }

  // The node for Operation on both halves.
  template <Fork::Function Operation>
  PZ_INLINE static Ref descend(Worker &w, Ref a, Ref b, const Split &s) {
    Later<Operation> later(w, s.a_high, s.b_high);
    const Ref low = Operation(w, s.a_low, s.b_low), high = later.get();
    if (low == s.a_low && high == s.a_high) return a;
    if (low == s.b_low && high == s.b_high) return b;
    return make_bdd(w, s.level, low, high);
  }

  PZ_INLINE static Ref conjoin(Worker &w, Ref a, Ref b) {
    order_operands(a, b);
    if (is_sink(a) || a == b) return a == kTrue ? b : a;
    return conjoin_nodes(w, a, b);
  }

  static Ref conjoin_nodes(Worker &w, Ref a, Ref b) {
    Call<Log> call(w, Op::conjoin, a, b);
    const Split s = split(w, a, b);
    anticipate(w, call, s);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    return call.follows_from_both(s.level, descend<conjoin>(w, a, b, s));
  }

  static Ref disjoin(Worker &w, Ref a, Ref b) {
    order_operands(a, b);
    if (is_sink(a) || a == b) return a == kFalse ? b : a;
    Call<Log> call(w, Op::disjoin, a, b);
    const Split s = split(w, a, b);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    return call.follows_from_each(s.level, descend<disjoin>(w, a, b, s));
  }

  // a and b, with the chosen group of variables quantified in the same pass.
  static Ref and_exists(Worker &w, Ref a, Ref b) {
    order_operands(a, b);
    if (a == kFalse || is_sink(b)) return a == kFalse ? a : b;
    if (a == b) a = kTrue;
    const Split s = split(w, a, b);
    if (s.level > w.tables.last_quantified) return conjoin(w, a, b);
    Call<Log> call(w, w.tables.group_tag, a, b);
    anticipate(w, call, s);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    if (!w.tables.quantified[s.level]) {
      return call.follows_from_both(s.level, descend<and_exists>(w, a, b, s));
    }
    const Ref low = and_exists(w, s.a_low, s.b_low);
    const Ref c = low == kTrue ? low : disjoin(w, low, and_exists(w, s.a_high, s.b_high));
    return call.follows_from_both(s.level, c);
  }

  // The models of a clause set: the paper's conversion, cached per ZDD node.
  static Ref from_zdd(Worker &w, Ref a, Ref = kTrue) {
    if (is_sink(a)) return a;
    Call<Log> call(w, Op::from_zdd, a, kTrue);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    const Node n = w[a];
    Later<from_zdd> later(w, n.neg, n.neg);
    const Ref low = from_zdd(w, n.pos);
    const Ref top = make_bdd(w, n.level, low, later.get());
    call.note(n.level, top);
    return call.follows_from_first(n.level, conjoin(w, top, from_zdd(w, n.rest)));
  }

  // Returns clauses, a ZDD that the BDD a implies. It runs for the sake of its lemma.
  static Ref entail(Worker &w, Ref a, Ref clauses) {
    if (a == kFalse || is_sink(clauses) || a == clauses) return clauses;
    Call<Log> call(w, Op::entail, a, clauses);
    if (call.recall() != kNoRef) return clauses;
    const Split s = split(w, a, clauses);
    if (w[clauses].level == s.level) entail(w, a, w[clauses].rest);
    entail(w, s.a_low, s.b_low);
    entail(w, s.a_high, s.b_high);
    return call.follows_from_first(s.level, clauses);
  }
};

// Minato and Morreale's irredundant cover, for clauses: the result, as a ZDD and as a BDD, is false
// on all of must and nowhere outside may.
class Cover {
 public:
  static Ref of(Worker &w, Ref function) {
    const Ref excluded = subtract(w, kTrue, function);
    return between(w, excluded, excluded).clauses;
  }

 private:
  using Plain = Bdd<false>;

  struct Found {
    Ref clauses, function;
  };

  // a and not b
  static Ref subtract(Worker &w, Ref a, Ref b) {
    if (a == kFalse || b == kFalse) return a;
    if (b == kTrue || a == b) return kFalse;
    Call<false> call(w, Op::subtract, a, b);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    return call.remember(Plain::descend<subtract>(w, a, b, Plain::split(w, a, b)));
  }

  static Found between(Worker &w, Ref must, Ref may) {
    if (must == kFalse) return {kTrue, kTrue};
    if (may == kTrue) return {kFalse, kFalse};
    Call<false> clauses(w, Op::cover_clauses, must, may),
        function(w, Op::cover_function, must, may);
    const Found known{clauses.recall(), function.recall()};
    if (known.clauses != kNoRef && known.function != kNoRef) return known;
    const Plain::Split s = Plain::split(w, must, may);
    const Found low = between(w, subtract(w, s.a_low, s.b_high), s.b_low);
    const Found high = between(w, subtract(w, s.a_high, s.b_low), s.b_high);
    const Ref left_low = Plain::conjoin(w, s.a_low, low.function);
    const Ref left = Plain::disjoin(w, left_low, Plain::conjoin(w, s.a_high, high.function));
    const Found rest = between(w, left, Plain::conjoin(w, s.b_low, s.b_high));
    const Ref top = make_bdd(w, s.level, low.function, high.function);
    return {clauses.remember(make_zdd(w, s.level, low.clauses, high.clauses, rest.clauses)),
            function.remember(Plain::conjoin(w, top, rest.function))};
  }
};

}  // namespace pz
