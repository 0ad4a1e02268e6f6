// From a formula to its meaning, to permutations, to one order, and to the ordered formula.
#include "symmetry/symmetry.hpp"

#include <algorithm>

#include "symmetry/leaders.hpp"
#include "symmetry/orbits.hpp"
#include "symmetry/order.hpp"
#include "symmetry/subject.hpp"

namespace pz {
namespace {

// Swapping the inputs of each gate moves many variables too, but no search gains from it.
double moved_share(const Meaning &meaning, const Generators &generators) {
  Orbits orbits(meaning.literal_count());
  size_t longest = 0, used = 0, far_moved = 0;
  for (const Permutation &permutation : generators.permutations) {
    orbits.add(permutation);
    longest = std::max(longest, permutation.moves().size());
  }
  for (Lit lit = 0; lit < meaning.literal_count(); lit += 2) {
    const size_t signs = orbits.leader(lit) == orbits.leader(negated(lit)) ? 2 : 1;
    used += meaning.uses(lit) > 0;
    far_moved += orbits.size(lit) > 2 * signs;
  }
  return double(std::max(longest, far_moved)) / double(used);
}

}  // namespace

Subject::Subject(Context &its_context, const pz_order_models_task &its_task)
    : context(its_context),
      task(its_task),
      numbering(numbering_of(task.formula, task.constraints)),
      formula(task.formula, numbering, context.proof, context.control),
      is_frozen(numbering.flags(view(task.frozen))),
      encodings(private_encodings(
          encodings_of(read_constraints(task.constraints, &numbering, formula.size())), formula,
          is_frozen, context.control)),
      prober(formula, numbering.size(), context.control) {
  for (int32_t variable : numbering.names()) require_sound(variable <= task.variables);
}

bool Subject::shorten(Span<Lit> given, std::vector<Lit> &clause) const {
  clause.clear();
  for (Lit lit : given) {
    if (prober.value(lit) > 0) return false;
    if (!prober.value(lit)) clause.push_back(lit);
  }
  return true;
}

Constraint Subject::shortened(const Constraint &given) const {
  Constraint rest{PZ_AT_LEAST, {}, given.bound, {}};
  for (size_t i = 0; i < given.literals.size(); i++) {
    const int value = prober.value(given.literals[i]);
    if (value > 0) rest.bound -= given.weight(i);
    if (!value) {
      rest.literals.push_back(given.literals[i]);
      rest.weights.push_back(given.weight(i));
    }
  }
  rest.tighten();
  return rest;
}

std::vector<Lit> Subject::explore(Meaning &meaning) {
  meaning.index(numbering.size());
  generators = find_generators(meaning, is_frozen, task.ticks, context.control);
  result.is_cut_short = generators.is_cut_short;
  result.bits = generators.bits;
  if (generators.permutations.empty() || moved_share(meaning, generators) < task.least_share)
    return {};
  Clauses listed;
  for (const Permutation &permutation : generators.permutations) {
    std::vector<Lit> pairs;
    for (const auto &[from, to] : permutation.moves()) pairs.insert(pairs.end(), {from, to});
    listed.add(numbering, pairs, 0);
  }
  result.permutations = context.outputs.give(std::move(listed));
  return order_variables(meaning, generators, context.control);
}

int32_t Subject::name(Lit lit) const {
  if (level_of(lit) < numbering.size()) return numbering.external(lit);
  const int32_t variable = task.variables + int32_t(level_of(lit) - numbering.size()) + 1;
  return is_negative(lit) ? -variable : variable;
}

std::vector<int32_t> Subject::names(Span<Lit> literals) const {
  std::vector<int32_t> all;
  for (Lit lit : literals) all.push_back(name(lit));
  return all;
}

bool Subject::make_room_for(Level levels) {
  const int64_t highest = int64_t{task.variables} + levels - numbering.size();
  // Encodings and proofs need more.
  return highest < INT32_MAX / 2 && (result.variables = int32_t(highest));
}

void order_by_comparisons(Subject &subject) {
  const Formula &formula = subject.formula;
  Meaning meaning(formula.size() + subject.task.constraints.bounds.size, subject.context.control);
  std::vector<bool> is_encoded(formula.size()), is_left_out(formula.size());
  Constraints unencoded;
  for (const Encoding &encoding : subject.encodings) {
    // Clauses that may say more than their constraints must not meet the ordering.
    const bool is_replaced =
        !encoding.is_exact() && subject.task.is_for_solver && encoding.is_equation();
    if (!encoding.is_exact() && !is_replaced) continue;
    for (Index i : encoding.clauses()) {
      is_encoded[i] = true;
      is_left_out[i] = is_replaced;
    }
    for (const Constraint &each : encoding.constraints) {
      meaning.add(subject.shortened(each));
      if (is_replaced) {
        unencoded.push_back(each);
        unencoded.back().support.clear();
      }
    }
  }
  std::vector<Lit> clause;
  for (Index i = 0; i < formula.size(); i++) {
    if (!is_encoded[i] && subject.shorten(formula[i], clause)) meaning.add_clause(clause);
  }
  const std::vector<Lit> order = subject.explore(meaning);
  if (order.empty()) return;
  const Leaders leaders = keep_leaders(meaning, subject.generators, order, subject.context.control);
  if (!subject.make_room_for(leaders.levels)) return;

  Clauses ordered;
  for (Index i = 0; i < formula.size(); i++) {
    if (!is_left_out[i]) ordered.add(subject.numbering, formula[i], 0);
  }
  const size_t kept = ordered.sizes.size();
  for (const std::vector<Lit> &each : leaders.clauses) ordered.add(subject.names(each), 0);
  if (subject.task.is_for_solver) {
    for (const std::vector<Lit> &pair : single_choices(meaning, subject.is_frozen))
      ordered.add(subject.numbering, pair, 0);
  }
  subject.result.added = ordered.sizes.size() - kept;
  ordered.ids.clear();
  subject.result.formula = subject.context.outputs.give(std::move(ordered));
  subject.result.unencoded = give(unencoded, subject.context.outputs, &subject.numbering);
  subject.result.is_relaxed = !unencoded.empty();
}

pz_status order_models(Context &context, const pz_order_models_task &task,
                       pz_order_models_result &result) {
  require_sound(task.is_provable || !context.proof);
  Subject subject(context, task);
  if (!subject.prober.is_refuted())
    task.is_provable ? order_values(subject) : order_by_comparisons(subject);
  result = subject.result;
  result.clauses = subject.formula.size();
  return PZ_DONE;
}

}  // namespace pz
