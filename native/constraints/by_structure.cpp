// Encodings as connected sets of auxiliary variables.
#include <algorithm>

#include "constraints/effort.hpp"
#include "constraints/encodings.hpp"
#include "constraints/locality.hpp"
#include "constraints/reading.hpp"

namespace pz {
namespace {

class Components {
 public:
  Components(Survey &survey, const Candidates &candidates)
      : survey_(survey), formula_(survey.formula), are_unsure_(candidates.are_unsure), is_input_(survey.numbering.size()), is_candidate_(survey.literal_count()),
        is_chosen_(formula_.size()), variables_(survey.numbering.size()), literals_(survey.literal_count()), taken_(formula_.size()) {
    for (Lit lit : candidates.literals) is_input_[level_of(lit)] = is_candidate_[lit] = true;
  }

  void run() {
    const auto is_auxiliary = [&](Lit lit) { return !is_input_[level_of(lit)]; };
    for (Index i = 0; i < formula_.size(); i++) {
      is_chosen_[i] = formula_[i].size() <= effort::kLongRow && std::any_of(formula_[i].begin(), formula_[i].end(), is_auxiliary);
    }
    if (!keep_local_clauses(survey_, is_chosen_)) return;
    for (Index start = 0; start < formula_.size(); start++) {
      if (!is_chosen_[start]) continue;
      if (!survey_.has_time()) return;
      take_connected(start);
      take_loose_ends();
      const std::vector<Lit> inputs = find_inputs();
      if (inputs.size() < effort::kFewestInputs) continue;
      const Loan loan(survey_, inputs.size());
      if (const auto reading = read_bound(survey_, clauses_, inputs, nullptr)) accept(survey_, *reading, clauses_);
    }
  }

 private:
  template <class Visit>
  void for_each_clause_of(Level variable, Visit visit) {
    for (Lit side : {positive(variable), negated(positive(variable))}) {
      survey_.spend(2 * survey_.occurrences(side).size());
      for (Index index : survey_.occurrences(side)) visit(index);
    }
  }

  void take(Index clause) {
    if (!taken_.add(clause)) return;
    is_chosen_[clause] = false;
    clauses_.push_back(clause);
    for (Lit lit : formula_[clause]) {
      if (variables_.add(level_of(lit))) members_.push_back(level_of(lit));
    }
  }

  void take_connected(Index start) {
    for (Marks *marks : {&variables_, &taken_}) marks->clear();
    clauses_.clear();
    members_.clear();
    take(start);
    for (size_t i = 0; i < members_.size(); i++) {
      if (is_input_[members_[i]]) continue;
      for_each_clause_of(members_[i], [&](Index next) {
        if (is_chosen_[next]) take(next);
      });
    }
  }

  // A counter's first and last input lie on no cycle, and candidates that are auxiliary after all
  // have clauses among themselves. A stray clause is seldom binary.
  void take_loose_ends() {
    for (size_t i = 0, known = members_.size(); i < known; i++) {
      const Level variable = members_[i];
      for_each_clause_of(variable, [&](Index index) {
        const Span<Lit> clause = formula_[index];
        if (clause.size() != 2) return;
        const Lit other = clause[level_of(clause[0]) == variable];
        const bool is_new_input = !is_input_[variable] && is_candidate_[negated(other)];
        if (variables_.has(level_of(other)) ? are_unsure_ || !is_input_[variable] : is_new_input) take(index);
      });
    }
  }

  // Those that the clauses only ever forbid.
  std::vector<Lit> find_inputs() {
    literals_.clear();
    std::vector<Lit> inputs;
    for (Index clause : clauses_) {
      for (Lit lit : formula_[clause]) {
        if (literals_.add(lit) && is_candidate_[negated(lit)]) inputs.push_back(negated(lit));
      }
    }
    inputs.erase(std::remove_if(inputs.begin(), inputs.end(), [&](Lit lit) { return literals_.has(lit); }), inputs.end());
    return inputs;
  }

  Survey &survey_;
  const Formula &formula_;
  const bool are_unsure_;
  std::vector<bool> is_input_, is_candidate_, is_chosen_;
  Marks variables_, literals_, taken_;
  std::vector<Index> clauses_;
  std::vector<Level> members_;
};

}  // namespace

void find_bounds_by_structure(Survey &survey, const Candidates &candidates) {
  if (candidates.literals.size() >= effort::kFewestInputs) Components(survey, candidates).run();
}

}  // namespace pz
