// From listed clauses to a ZDD, and from a ZDD back to its clauses.
#pragma once

#include "diagram/team.hpp"

namespace pz {

using ClauseList = std::vector<Span<Lit>>;  // each with its literals sorted

bool comes_before(Span<Lit> a, Span<Lit> b);
void sort_clauses(ClauseList &clauses);

// The union of clauses that are sorted; subsumed ones may remain.
Ref build_zdd(Worker &w, const ClauseList &clauses);
// One clause; its ZDD is its BDD too.
Ref build_chain(Worker &w, Span<Lit> clause);

// Calls visit(prefix) with each clause under ref appended to prefix.
template <class Visit>
void list_clauses(const Store &store, Ref ref, std::vector<Lit> &prefix, Visit &&visit) {
  for (; !is_sink(ref); ref = store[ref].rest) {
    const Node node = store[ref];
    prefix.push_back(positive(node.level));
    list_clauses(store, node.pos, prefix, visit);
    prefix.back()++;
    list_clauses(store, node.neg, prefix, visit);
    prefix.pop_back();
  }
  if (ref == kFalse) visit(prefix);
}

}  // namespace pz
