#include "formula/formula.hpp"

#include <algorithm>

namespace pz {
namespace {

// Does what normalise does, and updates the size.
bool normalise_in_place(Lit *clause, size_t &size) {
  std::sort(clause, clause + size);
  bool clashes = false;
  size_t kept = size > 0;
  for (size_t i = 1; i < size; i++) {
    clashes |= clause[i] == negated(clause[kept - 1]);
    if (clause[i] != clause[kept - 1]) clause[kept++] = clause[i];
  }
  size = kept;
  return !clashes;
}

}  // namespace

bool normalise(std::vector<Lit> &clause) {
  size_t size = clause.size();
  const bool can_fail = normalise_in_place(clause.data(), size);
  clause.resize(size);
  return can_fail;
}

Formula::Formula(const pz_formula &input, const Numbering &numbering, Proof *proof,
                 Control &control)
    : account_(control, 4 * input.literals.size + 16 * input.sizes.size + 12 * numbering.size()),
      literals_(input.literals.size) {
  starts_.reserve(input.sizes.size + 1);
  ids_.reserve(input.sizes.size);
  starts_.push_back(0);
  for_each_clause(input, [&](size_t i, Span<int32_t> given) {
    Lit *const first = literals_.data() + starts_.back();
    for (size_t at = 0; at < given.size(); at++) first[at] = numbering.internal(given[at]);
    size_t size = given.size();
    Id id = id_of(input, i);
    if (!normalise_in_place(first, size)) {
      if (proof) proof->remove_tautology(id);
      return;
    }
    // Some checkers count a repeated literal twice when they look for a unit.
    if (proof && size < given.size()) {
      const Id original = id;
      id = proof->add(numbering, {first, size}, {&original, 1});
      proof->remove(original, given);
    }
    const size_t end = starts_.back() + size;
    starts_.push_back(end);
    ids_.push_back(id);
  });
  literals_.resize(starts_.back());
}

}  // namespace pz
