#include "formula/encodings.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace pz {
namespace {

// Takes encodings one by one, as long as the auxiliary variables of all that it has stay private.
class PrivacyCheck {
 public:
  PrivacyCheck(const Formula &formula, const std::vector<bool> &is_visible)
      : formula_(formula),
        is_visible_(is_visible),
        is_auxiliary_(is_visible.size()),
        is_taken_(formula.size()),
        uses_(is_visible.size()),
        own_uses_(is_visible.size()),
        inputs_(is_visible.size()),
        clauses_(formula.size()) {
    for (Index i = 0; i < formula.size(); i++) {
      for (Lit lit : formula[i]) uses_[level_of(lit)]++;
    }
  }

  bool admits(const Encoding &encoding) {
    std::vector<Level> inputs;
    inputs_.clear();
    for (const Constraint &each : encoding.constraints) {
      for (Lit lit : each.literals) {
        if (is_auxiliary_[level_of(lit)]) return false;
        if (inputs_.add(level_of(lit))) inputs.push_back(level_of(lit));
      }
    }
    // A clause that is listed twice would pass for a use of its variables elsewhere.
    clauses_.clear();
    for (Index i : encoding.clauses()) {
      if (is_taken_[i] || !clauses_.add(i)) return false;
    }
    const std::vector<Level> auxiliary = count_own_uses(encoding);
    const auto is_private = [&](Level it) {
      return own_uses_[it] == uses_[it] && !is_visible_[it];
    };
    const bool are_private = std::all_of(auxiliary.begin(), auxiliary.end(), is_private);
    for (Level level : auxiliary) own_uses_[level] = 0;
    if (!are_private) return false;

    for (Index i : encoding.clauses()) is_taken_[i] = true;
    for (Level level : inputs) is_visible_[level] = true;
    for (Level level : auxiliary) is_auxiliary_[level] = true;
    return true;
  }

 private:
  // Returns the encoding's auxiliary variables.
  std::vector<Level> count_own_uses(const Encoding &encoding) {
    std::vector<Level> auxiliary;
    for (Index i : encoding.clauses()) {
      for (Lit lit : formula_[i]) {
        const Level level = level_of(lit);
        if (inputs_.has(level)) continue;
        if (!own_uses_[level]) auxiliary.push_back(level);
        own_uses_[level]++;
      }
    }
    return auxiliary;
  }

  const Formula &formula_;
  std::vector<bool> is_visible_, is_auxiliary_, is_taken_;
  std::vector<size_t> uses_, own_uses_;
  Marks inputs_, clauses_;  // of the current encoding
};

// The clauses stay as they were given. Tautologies go too, and the flags do not count them.
Clauses clauses_without(const pz_formula &formula, const std::vector<bool> &goes) {
  Clauses rest;
  std::vector<Lit> sorted;
  size_t index = 0;
  for_each_clause(formula, [&](size_t, Span<int32_t> clause) {
    sorted.clear();
    for (int32_t literal : clause)
      sorted.push_back(positive(Level(std::abs(literal))) + (literal < 0));
    if (!normalise(sorted)) return;
    if (!goes[index]) rest.add(clause, Id(rest.sizes.size() + 1));
    index++;
  });
  return rest;
}

}  // namespace

bool Encoding::is_exact() const {
  return std::all_of(constraints.begin(), constraints.end(),
                     [](const Constraint &each) { return each.is_exact; });
}

bool Encoding::is_equation() const {
  const Constraint &first = constraints[0], &last = constraints.back();
  return constraints.size() == 2 && first.literals == negations(last.literals) &&
         first.weights == last.weights && first.bound == last.slack();
}

std::vector<Encoding> encodings_of(Constraints inequalities) {
  std::vector<Encoding> encodings;
  std::map<std::vector<Index>, size_t> places;
  for (Constraint &each : inequalities) {
    require_sound(each.relation == PZ_AT_LEAST);
    if (each.support.empty()) continue;
    const auto [entry, is_new] = places.try_emplace(each.support, encodings.size());
    if (is_new) encodings.emplace_back();
    encodings[entry->second].constraints.push_back(std::move(each));
  }
  return encodings;
}

std::vector<Encoding> private_encodings(std::vector<Encoding> encodings, const Formula &formula,
                                        const std::vector<bool> &is_visible, Control &control) {
  PrivacyCheck check(formula, is_visible);
  std::vector<Encoding> kept;
  for (Encoding &encoding : encodings) {
    control.check();
    if (check.admits(encoding)) kept.push_back(std::move(encoding));
  }
  return kept;
}

pz_status replace_encodings(Context &context, const pz_replace_encodings_task &task,
                            pz_replace_encodings_result &result) {
  const Numbering numbering = numbering_of(task.formula, task.constraints);
  const Formula formula(task.formula, numbering, nullptr, context.control);
  std::vector<Encoding> exact;
  for (Encoding &each :
       encodings_of(read_constraints(task.constraints, &numbering, formula.size()))) {
    if (each.is_exact()) exact.push_back(std::move(each));
  }
  const std::vector<bool> is_visible = numbering.flags(view(task.visible));
  std::vector<bool> goes(formula.size());
  Constraints standing;
  for (Encoding &encoding :
       private_encodings(std::move(exact), formula, is_visible, context.control)) {
    for (Index i : encoding.clauses()) goes[i] = true;
    result.replaced += encoding.clauses().size();
    for (Constraint &each : encoding.constraints) {
      each.support.clear();
      if (each.bound > 0) standing.push_back(std::move(each));
    }
  }
  result.formula = context.outputs.give(clauses_without(task.formula, goes));
  result.constraints = give(standing, context.outputs, &numbering);
  return PZ_DONE;
}

pz_status leave_out(Context &context, const pz_leave_out_task &task, pz_leave_out_result &result) {
  std::vector<bool> goes(task.formula.sizes.size);
  for (int32_t index : view(task.support)) goes.at(size_t(index)) = true;
  result.formula = context.outputs.give(clauses_without(task.formula, goes));
  return PZ_DONE;
}

}  // namespace pz
