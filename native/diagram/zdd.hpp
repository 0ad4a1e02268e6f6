// The operations on clause sets of Chatalic and Simon, in the form of van Dijk, Ehlers and Biere,
// "Revisiting Decision Diagrams for SAT". Each reads alike: base cases, cache look-up, recursion,
// make the node, cache store. "Free" means that no clause of a set subsumes another.
#pragma once

#include "diagram/call.hpp"

namespace pz {

enum class Part { positive, negative, without };

// A set that holds the empty clause becomes the 1 sink, as the paper's base cases assume.
inline Ref make_zdd(Worker &w, Level level, Ref pos, Ref neg, Ref rest) {
  if ((pos == kTrue && neg == kTrue) || rest == kFalse) return rest;
  return w.insert<true>({level, pos, neg, rest});
}

template <bool Log>
struct Zdd {
  // The paper's helper node, for a set that starts below level.
  PZ_INLINE static Node at(Worker &w, Ref a, Level level) {
    return w[a].level == level ? w[a] : Node{level, kTrue, kTrue, a};
  }

  // Spares the unique table when an operand's node comes out unchanged.
  PZ_INLINE static Ref remake(Worker &w, Ref like, const Node &node) {
    const Node &old = w[like];  // field by field: a wide load would wait for the narrow stores
    if (old.pos == node.pos && old.neg == node.neg && old.rest == node.rest) return like;
    return make_zdd(w, node.level, node.pos, node.neg, node.rest);
  }

  // Clause union.
  static Ref unite(Worker &w, Ref a, Ref b) {
    order_operands(a, b);
    if (is_sink(a) || a == b) return a == kTrue ? b : a;
    Call<Log> call(w, Op::unite, a, b);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    const Level level = std::min(w[a].level, w[b].level);
    const Node n = at(w, a, level), m = at(w, b, level);
    Later<unite> pos(w, n.pos, m.pos), neg(w, n.neg, m.neg);
    const Ref r = unite(w, n.rest, m.rest), q = neg.get(), p = pos.get();
    return call.follows_from_both(level, make_zdd(w, level, p, q, r));
  }

  // Whether every clause of b has more literals, or more of one sign, than any of a.
  PZ_INLINE static bool too_long(Worker &w, Ref b, Ref a) {
    return w.tables.store.lengths(b).least.exceeds(w.tables.store.lengths(a).most);
  }

  // Subsumed difference: the clauses of a that no clause of b subsumes.
  PZ_INLINE static Ref difference(Worker &w, Ref a, Ref b) {
    if (a == kTrue || b == kTrue) return a;
    if (b == kFalse || a == b) return kTrue;
    return too_long(w, b, a) || a == kFalse ? a : difference_of_nodes(w, a, b);
  }

  static Ref difference_of_nodes(Worker &w, Ref a, Ref b) {
    const Node n = w[a];
    b = w.tables.store.skip_to(b, n.level);
    if (b == kTrue || too_long(w, b, a)) return a;
    if (b == a) return kTrue;
    Call<Log> call(w, Op::difference, a, b);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    const Node m = at(w, b, n.level);
    Later<difference> rest(w, n.rest, m.rest);
    const Ref p = difference(w, difference(w, n.pos, m.pos), m.rest);
    const Ref q = difference(w, difference(w, n.neg, m.neg), m.rest);
    return call.follows_from_first(n.level, remake(w, a, {n.level, p, q, rest.get()}));
  }

  // The node of a free set, from free parts.
  PZ_INLINE static Ref make_free(Worker &w, Level level, Ref pos, Ref neg, Ref rest) {
    Later<difference> later(w, neg, rest);
    const Ref p = difference(w, pos, rest);
    return make_zdd(w, level, p, later.get(), rest);
  }

  // Subsumption removal, the paper's SF. The second operand only repeats the first, for Later.
  static Ref minimal(Worker &w, Ref a, Ref = kTrue) {
    if (is_sink(a)) return a;
    Call<Log> call(w, Op::minimal, a, kTrue);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    const Node n = w[a];
    Later<minimal> pos(w, n.pos, n.pos), neg(w, n.neg, n.neg);
    const Ref r = minimal(w, n.rest), q = neg.get(), p = pos.get();
    return call.follows_from_first(n.level, make_free(w, n.level, p, q, r));
  }

  // Subsumption-free union of free sets.
  PZ_INLINE static Ref unite_free(Worker &w, Ref a, Ref b) {
    order_operands(a, b);
    if (is_sink(a) || a == b) return a == kTrue ? b : a;
    return unite_free_nodes(w, a, b);
  }

  static Ref unite_free_nodes(Worker &w, Ref a, Ref b) {
    Call<Log> call(w, Op::unite_free, a, b);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    const Level level = std::min(w[a].level, w[b].level);
    const Node n = at(w, a, level), m = at(w, b, level);
    Later<unite_free> rest(w, n.rest, m.rest);
    // Each side is free of its own rest already, so only the other side's rest can subsume.
    const Ref p = unite_free(w, difference(w, n.pos, m.rest), difference(w, m.pos, n.rest));
    const Ref q = unite_free(w, difference(w, n.neg, m.rest), difference(w, m.neg, n.rest));
    return call.follows_from_both(level, make_zdd(w, level, p, q, rest.get()));
  }

  // Whether the difference of a and b is empty. It ends at the first clause that is left.
  static bool is_subsumed(Worker &w, Ref a, Ref b) {
    if (a == kTrue || b == kFalse || a == b) return true;
    if (a == kFalse) return false;
    const Node n = w[a];
    b = w.tables.store.skip_to(b, n.level);
    if (w.tables.store.lengths(b).least.exceeds(w.tables.store.lengths(a).least)) return false;
    if (a == b) return true;
    Call<false> call(w, Op::is_subsumed, a, b);
    if (const Ref known = call.recall(); known != kNoRef) return known == kTrue;
    const Node m = at(w, b, n.level);
    const auto side = [&](Ref own, Ref with) {
      return is_subsumed(w, own, with) ||
             (m.rest != kTrue && is_subsumed(w, difference(w, own, with), m.rest));
    };
    const bool all = is_subsumed(w, n.rest, m.rest) && side(n.pos, m.pos) && side(n.neg, m.neg);
    return call.remember(all ? kTrue : kFalse) == kTrue;
  }

  // Returns b, each clause of which a subsumes. It runs for the sake of its lemma.
  static Ref weaken(Worker &w, Ref a, Ref b) {
    if (!Log || a == kFalse || b == kTrue || a == b) return b;
    Call<Log> call(w, Op::entail, a, b);
    if (call.recall() != kNoRef) return b;
    const Level level = std::min(w[a].level, w[b].level);
    const Node n = at(w, a, level), m = at(w, b, level);
    weaken(w, n.rest, m.rest);
    for (const auto &[own, with] : {std::pair(m.pos, n.pos), std::pair(m.neg, n.neg)})
      weaken(w, is_subsumed(w, own, with) ? with : unite_free(w, with, n.rest), own);
    return call.follows_from_first(level, b);
  }

  // Clause distribution of free sets: their disjunction, as a free set.
  PZ_INLINE static Ref distribute(Worker &w, Ref a, Ref b) {
    order_operands(a, b);
    if (is_sink(a) || a == b) return a == kFalse ? b : a;
    return distribute_nodes(w, a, b);
  }

  static Ref distribute_nodes(Worker &w, Ref a, Ref b) {
    Call<Log> call(w, Op::distribute, a, b);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    // The two cases of a group's variable often imply each other; its two cofactors seldom do.
    const Level level = std::min(w[a].level, w[b].level);
    if (w.tables.group_tag) {
      if (is_subsumed(w, b, a)) return call.is_implied(weaken(w, a, b));
      if (is_subsumed(w, a, b)) return call.is_implied(weaken(w, b, a));
    }
    const Node n = at(w, a, level), m = at(w, b, level);
    if (w.cache->size() >= effort::kPrefetchFrom) anticipate_products(call, n, m);
    Later<distribute> rest(w, n.rest, m.rest);
    const Ref p = distribute_side(w, n.pos, n.rest, m.pos, m.rest);
    const Ref q = distribute_side(w, n.neg, n.rest, m.neg, m.rest);
    return call.follows_from_each(level, make_free(w, level, p, q, rest.get()));
  }

  // Left to itself, GCC takes a function that only prefetches for one that does nothing.
  PZ_INLINE static void anticipate_products(const Call<Log> &call, const Node &n, const Node &m) {
    const auto product = [&](Ref a, Ref b) PZ_INLINE {
      if (!is_sink(a) && !is_sink(b)) call.anticipate(a, b);
    };
    for (const auto &[a, b] : {std::pair(n.pos, m.pos), std::pair(n.neg, m.neg)}) {
      product(a, b);
      product(a, m.rest);
      product(n.rest, b);
    }
    product(n.rest, m.rest);
  }

  // The products in which at least one factor has the literal.
  PZ_INLINE static Ref distribute_side(Worker &w, Ref a_with, Ref a_rest, Ref b_with, Ref b_rest) {
    if (a_with == kTrue) return distribute(w, a_rest, b_with);
    if (b_with == kTrue) return distribute(w, a_with, b_rest);
    Later<distribute> only_a(w, a_with, b_rest), only_b(w, a_rest, b_with);
    const Ref both = distribute(w, a_with, b_with);
    const Ref with_b = unite_free(w, both, only_b.get());
    return unite_free(w, with_b, only_a.get());
  }

  // The clauses with the variable as a positive or a negative literal, less that literal, or the
  // clauses without the variable.
  template <Part Which>
  static Ref cofactor(Worker &w, Ref a, Level variable) {
    const Node n = w[a];
    if (n.level > variable) return Which == Part::without ? a : kTrue;
    Call<Log> call(w, Op(Tag(Op::positive) + Tag(Which)), a, variable);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    Ref c = Which == Part::positive ? n.pos : Which == Part::negative ? n.neg : n.rest;
    if (n.level < variable) {
      Later<cofactor<Which>> rest(w, n.rest, variable);
      const Ref p = cofactor<Which>(w, n.pos, variable), q = cofactor<Which>(w, n.neg, variable);
      c = remake(w, a, {n.level, p, q, rest.get()});
    }
    const Lit unless = Which == Part::without ? kNoLit : positive(variable) + Lit(Which);
    return call.follows_from_first(n.level, c, unless);
  }

  // Eliminates the whole chosen group from the union of a and b, in one pass, by cases on each
  // variable down to its last: pos and rest are what holds when the variable is false, neg and rest
  // when it is true. The sets stay apart until then, as their cases seldom need new nodes.
  static Ref eliminate_group(Worker &w, Ref a, Ref b) {
    order_operands(a, b);
    if (a == kFalse || b == kFalse) return kFalse;
    if (a == b) a = kTrue;
    const Level level = std::min(w[a].level, w[b].level);
    if (level > w.tables.last_quantified) return unite_free(w, a, b);
    Call<Log> call(w, w.tables.group_tag, a, b);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    const Node n = at(w, a, level), m = at(w, b, level);
    const auto with_rest = [&](Ref of_a, Ref of_b) {
      const Ref first = unite_free(w, of_a, n.rest);
      return eliminate_group(w, first, unite_free(w, of_b, m.rest));
    };
    if (w.tables.quantified[level]) {
      const Ref low = with_rest(n.pos, m.pos), high = with_rest(n.neg, m.neg);
      return call.follows_from_both(level, distribute(w, low, high));
    }
    const Ref p = n.pos == kTrue && m.pos == kTrue ? kTrue : with_rest(n.pos, m.pos);
    const Ref q = n.neg == kTrue && m.neg == kTrue ? kTrue : with_rest(n.neg, m.neg);
    const Ref r = eliminate_group(w, n.rest, m.rest);
    return call.follows_from_both(level, make_free(w, level, p, q, r));
  }

  // The clauses that hold the variable.
  static Ref extract(Worker &w, Ref a, Level variable) {
    const Node n = w[a];
    if (n.level > variable) return kTrue;
    if (n.level == variable) return make_zdd(w, variable, n.pos, n.neg, kTrue);
    Call<false> call(w, Op::extract, a, variable);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    Later<extract> rest(w, n.rest, variable);
    const Ref p = extract(w, n.pos, variable), q = extract(w, n.neg, variable);
    return call.remember(make_zdd(w, n.level, p, q, rest.get()));
  }

  // The unit clauses.
  static Ref units(Worker &w, Ref a) {
    if (is_sink(a)) return a;
    Call<Log> call(w, Op::units, a, kTrue);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    const Node n = w[a];
    const Ref p = n.pos == kFalse ? kFalse : kTrue, q = n.neg == kFalse ? kFalse : kTrue;
    return call.follows_from_first(n.level, make_zdd(w, n.level, p, q, units(w, n.rest)));
  }

  // What is left of a free set when the unit clauses in fixed are made true.
  static Ref propagate(Worker &w, Ref a, Ref fixed) {
    if (is_sink(a) || fixed == kTrue) return a;
    Call<Log> call(w, Op::propagate, a, fixed);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    const Level level = std::min(w[a].level, w[fixed].level);
    const Node n = at(w, a, level), u = at(w, fixed, level);
    const Ref r = propagate(w, n.rest, u.rest);
    const Ref p = u.pos == kFalse ? kTrue : propagate(w, n.pos, u.rest);
    const Ref q = u.pos != kFalse && u.neg == kFalse ? kTrue : propagate(w, n.neg, u.rest);
    const bool assigned = w[fixed].level == level;
    const Ref c = assigned ? unite_free(w, r, p == kTrue ? q : p) : make_free(w, level, p, q, r);
    return call.follows_from_both(level, c);
  }
};

}  // namespace pz
