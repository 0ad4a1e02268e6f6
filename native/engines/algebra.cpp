#include "engines/algebra.hpp"

#include <numeric>

#include "diagram/bdd.hpp"
#include "diagram/build.hpp"
#include "diagram/premise.hpp"
#include "engines/effort.hpp"

namespace pz {

Algebra::Algebra(Elimination &given, size_t roomy)
    : job(given),
      numbering(view(job.task.formula.literals), view(job.task.levels)),
      formula(job.task.formula, numbering, job.proof, job.control),
      schedule(job.task, numbering),
      manager(job.context, roomy),
      walk(store(), job.control),
      trail(job.out.trail, numbering, job.control, job.trail_limit()),
      reporter(job.context, numbering, store(), walk, job.highest_reported) {
  if (!job.proof) return;
  manager.tables.lemmas = &lemmas.emplace(*job.proof, numbering, store(), job.control);
  manager.team.work_alone();  // a proof is one sequence
}

// rule(worker, log) gets log as a type, to pick the recursion with or without lemmas.
template <class Rule>
Root Algebra::infer(Ref a, Ref b, Rule rule) {
  return manager.run([&](Worker &w) {
    if (!lemmas) return rule(w, std::false_type());
    const Ref result = rule(w, std::true_type());
    lemmas->establish(result, {a, b});
    return result;
  });
}

Indices Algebra::all_clauses() const {
  Indices all(formula.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

void Algebra::sort(Indices &clauses) const {
  std::sort(clauses.begin(), clauses.end(),
            [&](uint32_t a, uint32_t b) { return comes_before(formula[a], formula[b]); });
}

Root Algebra::clause(size_t index) {
  manager.expect(formula[index].size());
  const Root chain = manager.run([&](Worker &w) { return build_chain(w, formula[index]); });
  if (lemmas) {
    lemmas->establish_clause(chain, formula.id(index));
    job.proof->remove(formula.id(index), numbering, formula[index]);
  }
  return chain;
}

Root Algebra::clause_set(Indices clauses) {
  sort(clauses);
  if (!lemmas) return minimal_set(clauses);
  const auto apart = std::stable_partition(clauses.begin(), clauses.end(), [&](uint32_t index) {
    return !formula[index].empty() && formula[index].size() <= effort::kLongestPremise;
  });
  const size_t together = size_t(apart - clauses.begin());
  const Root first = minimal_set({clauses.data(), together});
  return unite(first, unite_range(clauses.data() + together, clauses.data() + clauses.size()));
}

Root Algebra::minimal_set(Span<uint32_t> sorted) {
  if (sorted.empty()) return manager.hold(kTrue);
  ClauseList list;
  size_t literals = 0;
  for (uint32_t index : sorted) {
    list.push_back(formula[index]);
    literals += formula[index].size();
  }
  manager.expect(literals / 2);
  const Root built = manager.run([&](Worker &w) { return build_zdd(w, list); });
  if (lemmas) {
    Premise(formula, numbering, store(), *lemmas, *job.proof, job.control).establish(built, sorted);
    for (uint32_t index : sorted) job.proof->remove(formula.id(index), numbering, formula[index]);
  }
  return infer(built, kTrue, [&](Worker &w, auto log) { return Zdd<log>::minimal(w, built); });
}

Root Algebra::unite_range(const uint32_t *begin, const uint32_t *end) {
  if (end - begin <= 1) return begin == end ? manager.hold(kTrue) : clause(*begin);
  const uint32_t *const middle = begin + (end - begin) / 2;
  const Root first = unite_range(begin, middle);
  return unite(first, unite_range(middle, end));
}

Root Algebra::unite(const Root &a, const Root &b) {
  if (a == kTrue || b == kTrue) return a == kTrue ? b : a;
  return infer(a, b, [&](Worker &w, auto log) { return Zdd<log>::unite_free(w, a, b); });
}

Resolution Algebra::resolve(const Root &a, Level variable) {
  const Root rest = infer(a, kTrue, [&](Worker &w, auto log) {
    return Zdd<log>::template cofactor<Part::without>(w, a, variable);
  });
  if (rest == a) return {manager.hold(kTrue), manager.hold(kTrue), rest, manager.hold(kTrue)};
  Ref pos = kTrue, neg = kTrue;
  const auto distribute = [&](Worker &w, auto log) {
    pos = Zdd<log>::template cofactor<Part::positive>(w, a, variable);
    neg = Zdd<log>::template cofactor<Part::negative>(w, a, variable);
    const Ref resolvents = Zdd<log>::distribute(w, pos, neg);
    if constexpr (log) lemmas->establish(resolvents, {a}, variable);
    return resolvents;
  };
  const Root resolvents = infer(a, kTrue, distribute);
  return {manager.hold(pos), manager.hold(neg), rest, resolvents};
}

Root Algebra::eliminate_group(const Root &a, const Root &b, Span<Level> group) {
  manager.choose_group(group, numbering.size());
  return infer(a, b, [&](Worker &w, auto log) { return Zdd<log>::eliminate_group(w, a, b); });
}

Root Algebra::units(const Root &a) {
  return infer(a, kTrue, [&](Worker &w, auto log) { return Zdd<log>::units(w, a); });
}

Root Algebra::propagate(const Root &a, const Root &fixed) {
  return infer(a, fixed, [&](Worker &w, auto log) { return Zdd<log>::propagate(w, a, fixed); });
}

// Bottom up, and clauses with the same top variable first: each then lands on top of the rest.
Root Algebra::conjunction(Indices clauses) {
  sort(clauses);
  const auto top = [&](uint32_t i) {
    return formula[i].empty() ? kNoLevel : level_of(formula[i][0]);
  };
  Root all = manager.hold(kTrue), run = all;
  for (size_t i = clauses.size(); i-- > 0 && all != kFalse;) {
    run = conjoin(run, clause(clauses[i]));
    if (i > 0 && top(clauses[i - 1]) == top(clauses[i])) continue;
    all = conjoin(all, run);
    run = manager.hold(kTrue);
  }
  return all;
}

Root Algebra::conjoin(const Root &a, const Root &b) {
  if (a == kTrue || b == kTrue) return a == kTrue ? b : a;
  return infer(a, b, [&](Worker &w, auto log) { return Bdd<log>::conjoin(w, a, b); });
}

Root Algebra::and_exists(const Root &a, const Root &b, Span<Level> group) {
  manager.choose_group(group, numbering.size());
  return infer(a, b, [&](Worker &w, auto log) { return Bdd<log>::and_exists(w, a, b); });
}

Root Algebra::to_bdd(const Root &zdd) {
  return infer(zdd, kTrue, [&](Worker &w, auto log) { return Bdd<log>::from_zdd(w, zdd); });
}

Root Algebra::cover(const Root &bdd) {
  const Root clauses = manager.run([&](Worker &w) { return Cover::of(w, bdd); });
  if (!lemmas) return clauses;
  return infer(bdd, kTrue, [&](Worker &w, auto) { return Bdd<true>::entail(w, bdd, clauses); });
}

void Algebra::record(Level variable, const Resolution &resolution) {
  trail.cofactor(variable, resolution.positive, store());
  record({&variable, 1});
}

void Algebra::record(Span<Level> variables) {
  for (Level level : variables) {
    if (numbering.name(level) <= job.highest_reported)
      job.out.eliminated.push_back(numbering.name(level));
  }
}

}  // namespace pz
