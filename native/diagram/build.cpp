#include "diagram/build.hpp"

#include "diagram/zdd.hpp"

namespace pz {
namespace {

// The clauses from begin to end agree on their first depth literals.
Ref build(Worker &w, const Span<Lit> *begin, const Span<Lit> *end, size_t depth) {
  if (begin == end) return kTrue;
  if (begin->size() == depth) return kFalse;
  const auto take_last = [&](Lit lit) {
    const Span<Lit> *const stop = end;
    while (end != begin && end[-1][depth] == lit) --end;
    return build(w, end, stop, depth + 1);
  };
  Ref rest = kTrue;
  while (end != begin) {
    w.tick();
    const Level level = level_of(end[-1][depth]);
    const Ref neg = take_last(negated(positive(level)));
    rest = make_zdd(w, level, take_last(positive(level)), neg, rest);
  }
  return rest;
}

}  // namespace

bool comes_before(Span<Lit> a, Span<Lit> b) {
  return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
}

void sort_clauses(ClauseList &clauses) { std::sort(clauses.begin(), clauses.end(), comes_before); }

Ref build_zdd(Worker &w, const ClauseList &clauses) {
  return build(w, clauses.data(), clauses.data() + clauses.size(), 0);
}

Ref build_chain(Worker &w, Span<Lit> clause) {
  Ref chain = kFalse;
  for (size_t i = clause.size(); i-- > 0;) {
    w.tick();
    const bool negative = is_negative(clause[i]);
    chain = w.insert<true>(
        {level_of(clause[i]), negative ? kTrue : chain, negative ? chain : kTrue, kTrue});
  }
  return chain;
}

}  // namespace pz
