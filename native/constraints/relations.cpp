#include "constraints/relations.hpp"

#include <algorithm>

#include "constraints/cliques.hpp"
#include "constraints/integer_sums.hpp"

namespace pz {
namespace {

// The clauses that define the digits of integers, where only the sums that were read use those.
std::vector<Index> clauses_of_digits(const Integers &integers, const Formula &formula, Level levels,
                                     const Constraints &known, const std::vector<bool> &is_open) {
  std::vector<bool> is_needed(levels);
  const auto need = [&](Span<Lit> literals) {
    for (Lit lit : literals) is_needed[level_of(lit)] = true;
  };
  for (const Integers::Integer &integer : integers.all()) need(integer.literals);
  for (const Constraint &each : known) need(each.literals);
  std::vector<Index> spare;
  for (Level level = levels; level-- > 0;) {
    const uint32_t integer = integers.function(level).integer;
    const auto is_foreign = [&](Lit lit) {
      return integers.function(level_of(lit)).integer != integer;
    };
    const auto is_more = [&](Index i) {
      return formula[i].size() == 1 ||
             std::any_of(formula[i].begin(), formula[i].end(), is_foreign);
    };
    const Span<Index> own = integers.owned(level);
    const bool stays = integer == Integers::kNone || is_needed[level] ||
                       std::any_of(own.begin(), own.end(), is_more);
    for (Index i : own) {
      if (is_open[i]) stays ? need(formula[i]) : spare.push_back(i);
    }
  }
  return spare;
}

// A linear program gains little from a bound on binary digits, and much from one on the integers.
bool counts_digits(const Constraint &constraint, const Integers &integers) {
  return std::any_of(constraint.literals.begin(), constraint.literals.end(), [&](Lit lit) {
    const uint32_t integer = integers.function(level_of(lit)).integer;
    if (integer == Integers::kNone) return false;
    const std::vector<Lit> &own = integers.all()[integer].literals;
    return !std::count(own.begin(), own.end(), lit) &&
           !std::count(own.begin(), own.end(), negated(lit));
  });
}

// The long clause of an AND or OR gate whose output is open, unless it is an exactly-one. It would
// pass for a choice among its literals, and the output for one more of those.
bool is_definition(Span<Lit> clause, Prober &prober, Marks &marks) {
  if (clause.size() < 4 || prober.value(clause.end()[-1])) return false;
  const auto excludes = [&](Lit lit, const Lit *first, const Lit *end) {
    marks.clear();
    prober.for_each_binary(negated(lit), [&](Lit other) { marks.add(negated(other)); });
    return std::all_of(first, end, [&](Lit other) { return marks.has(other); });
  };
  return excludes(clause.end()[-1], clause.begin(), clause.end() - 1) &&
         !excludes(clause[0], clause.begin() + 1, clause.end());
}

// Propagation through a counter would be slow, and seldom gives a conflict of two.
Constraints cliques_beside(const Constraints &known, Context &context, const Numbering &numbering,
                           const Formula &formula, Prober &prober, std::vector<bool> &is_open,
                           uint64_t ticks) {
  std::vector<bool> is_ignored = is_open;
  is_ignored.flip();
  for (const Constraint &each : known) {
    for (Index i : each.lets_one_be_false() || each.is_clause() ? each.support : Span<Index>())
      is_ignored[i] = false;
  }
  Marks members(2 * size_t(numbering.size()));
  // No clique has an encoding's variable, or a gate's output unless a constraint counts that.
  std::vector<bool> is_hidden(numbering.size(), true);
  for (Index i = 0; i < formula.size(); i++) {
    for (Lit lit : is_open[i] ? formula[i] : Span<Lit>()) is_hidden[level_of(lit)] = false;
  }
  const uint64_t limit = prober.ticks + ticks;
  for (Index i = 0; i < formula.size() && prober.ticks < limit; i++) {
    if (is_open[i] && is_definition(formula[i], prober, members))
      is_ignored[i] = is_hidden[level_of(formula[i].end()[-1])] = true;
  }
  for (const Constraint &each : known) {
    for (Lit lit : each.literals) is_hidden[level_of(lit)] = false;
  }
  Survey survey(context, numbering, formula, std::move(is_ignored));
  if (survey.prober.is_refuted()) return {};
  for (const Constraint &each : known) {
    for (Index i : each.support) survey.is_covered[i] = true;
    if (each.weights.empty()) survey.add({PZ_AT_LEAST, each.literals, each.bound, {}});
  }
  const size_t given = survey.found.size();
  survey.allow(ticks);
  find_cliques_by_propagation(survey, is_hidden);
  Constraints cliques;
  for (size_t place = given; place < survey.found.size(); place++) {
    Constraint &clique = survey.found[place];
    if (clique.size() < 3) continue;
    members.clear();
    for (Lit lit : clique.literals) members.add(lit);
    for (Lit lit : clique.literals) {
      for (Index i : survey.occurrences(lit)) {
        if (formula[i].size() == 2 && members.has(formula[i][0]) && members.has(formula[i][1]))
          is_open[i] = false;
      }
    }
    cliques.push_back(std::move(clique));
  }
  return cliques;
}

}  // namespace

pz_status relate(Context &context, const pz_relate_task &task, pz_relate_result &result) {
  const Numbering numbering = numbering_of(task.formula, task.known);
  const Formula formula(task.formula, numbering, nullptr, context.control);
  Constraints known = read_constraints(task.known, &numbering, formula.size());
  std::vector<bool> is_open(formula.size(), true);
  const auto close = [&](Span<Index> clauses) {
    for (Index i : clauses) is_open[i] = false;
  };
  Prober prober(formula, numbering.size(), context.control);
  const Integers integers(formula, numbering.size(), prober, context.control);
  for (const Constraint &each : known) {
    if (!counts_digits(each, integers)) close(each.support);
  }
  const Constraints sums =
      find_integer_sums(formula, integers, numbering.size(), is_open, context.control);
  for (const Constraint &each : sums) close(each.support);
  std::vector<int32_t> superseded;
  Constraints kept = sums;
  for (size_t i = 0; i < known.size(); i++) {
    const Span<Index> support = known[i].support;
    if (counts_digits(known[i], integers) && !support.empty() && !is_open[support[0]]) {
      superseded.push_back(int32_t(i));
    } else {
      kept.push_back(std::move(known[i]));
    }
  }
  known = std::move(kept);
  for (const Constraint &each : known) close(each.support);
  std::vector<int32_t> digits;
  if (!sums.empty()) {
    const std::vector<Index> spare =
        clauses_of_digits(integers, formula, numbering.size(), known, is_open);
    close(spare);
    digits.assign(spare.begin(), spare.end());
  }
  const Constraints cliques =
      cliques_beside(known, context, numbering, formula, prober, is_open, task.ticks);

  Clauses listed[2];
  for (const Integers::Integer &integer : integers.all()) {
    listed[integer.is_direct].add(numbering, integer.literals, 0);
    close(integer.grounds);
  }
  std::vector<int32_t> understood;
  for (Index i = 0; i < formula.size(); i++) {
    if (!is_open[i]) understood.push_back(int32_t(i));
  }
  Outputs &outputs = context.outputs;
  result = {give(cliques, outputs, &numbering), give(sums, outputs, &numbering),
            outputs.give(std::move(digits)),    outputs.give(std::move(listed[0])),
            outputs.give(std::move(listed[1])), outputs.give(std::move(understood)),
            outputs.give(std::move(superseded))};
  return PZ_DONE;
}

}  // namespace pz
