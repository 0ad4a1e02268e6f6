// Encodings as connected sets of auxiliary variables.
#include <algorithm>
#include <map>
#include <numeric>

#include "constraints/effort.hpp"
#include "constraints/encodings.hpp"
#include "constraints/locality.hpp"
#include "constraints/reading.hpp"

namespace pz {
namespace {

class Components {
 public:
  Components(Survey &survey, const Candidates &candidates)
      : survey_(survey),
        formula_(survey.formula),
        are_unsure_(candidates.are_unsure),
        are_from_alos_(candidates.are_from_alos),
        is_input_(survey.numbering.size()),
        is_candidate_(survey.literal_count()),
        is_chosen_(formula_.size()),
        variables_(survey.numbering.size()),
        literals_(survey.literal_count()),
        taken_(formula_.size()),
        leaders_(survey.numbering.size()) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
    for (Lit lit : candidates.literals) is_input_[level_of(lit)] = is_candidate_[lit] = true;
  }

  void run() {
    const auto is_auxiliary = [&](Lit lit) { return !is_input_[level_of(lit)]; };
    std::vector<uint8_t> ways(formula_.size());
    for (Index i = 0; i < formula_.size(); i++) {
      ways[i] = !survey_.is_ignored[i] && formula_[i].size() <= effort::kLongAlo &&
                std::any_of(formula_[i].begin(), formula_[i].end(), is_auxiliary);
    }
    if (!find_ways_round(survey_, ways)) return;
    for (uint8_t length = 1; length <= 3; length++) {
      for (Index i = 0; i < formula_.size(); i++) {
        if (ways[i] != length) continue;
        if (!survey_.has_time()) return;
        is_chosen_[i] = join(formula_[i]);
      }
    }
    for (Index start = 0; start < formula_.size(); start++) {
      if (!is_chosen_[start]) continue;
      if (!survey_.has_time()) return;
      take_connected(start);
      if (are_unsure_) take_binaries_within();
      const size_t connected = clauses_.size();
      take_loose_ends();
      read();
      if (clauses_.size() == connected) continue;
      clauses_.resize(connected);  // in case an end was a stray clause
      read();
    }
  }

 private:
  Level leader(Level at) {
    while (leaders_[at] != at) at = leaders_[at] = leaders_[leaders_[at]];
    return at;
  }

  // Stray clauses that prop each other up would join two machines. So the closest clauses go first,
  // and none may give an encoding two literals of one ALO clause.
  bool join(Span<Lit> clause) {
    if (!are_from_alos_) return true;
    std::vector<Level> parts;
    std::map<Index, Level> more;
    const auto fits = [&](Index alo, Level input) {
      survey_.spend(16);
      const auto found = inputs_of_[parts[0]].find(alo);
      return (found == inputs_of_[parts[0]].end() ? more.emplace(alo, input).first->second
                                                  : found->second) == input;
    };
    for (Lit lit : clause) {
      if (!is_input_[level_of(lit)]) parts.push_back(leader(level_of(lit)));
    }
    std::stable_sort(parts.begin(), parts.end(),
                     [&](Level a, Level b) { return inputs_of_[a].size() > inputs_of_[b].size(); });
    for (Lit lit : clause) {
      if (is_input_[level_of(lit)] &&
          (is_candidate_[lit] || !fits(survey_.home(negated(lit)), level_of(lit))))
        return false;
    }
    for (Level part : parts) {
      if (part == parts[0]) continue;
      for (const auto &[alo, input] : inputs_of_[part]) {
        if (!fits(alo, input)) return false;
      }
    }
    for (Level part : parts) leaders_[part] = parts[0];
    inputs_of_[parts[0]].merge(more);
    return true;
  }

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

  // Candidates that are auxiliary after all have clauses among themselves.
  void take_binaries_within() {
    for (Level variable : members_) {
      for_each_clause_of(variable, [&](Index index) {
        const Span<Lit> clause = formula_[index];
        if (clause.size() == 2 && variables_.has(level_of(clause[0])) &&
            variables_.has(level_of(clause[1])))
          take(index);
      });
    }
  }

  // A counter's first and last input lie on no cycle. Without them a variable has only one sign.
  void take_loose_ends() {
    find_inputs();
    for (size_t i = 0, known = members_.size(); i < known; i++) {
      const Level variable = members_[i];
      for_each_clause_of(variable, [&](Index index) {
        const Span<Lit> clause = formula_[index];
        if (clause.size() != 2 || (is_input_[variable] && !are_unsure_)) return;
        const Lit other = clause[level_of(clause[0]) == variable],
                  own = clause[0] ^ clause[1] ^ other;
        if (!literals_.has(own) && !variables_.has(level_of(other)) &&
            is_candidate_[negated(other)])
          take(index);
      });
    }
  }

  void read() {
    const auto is_inherited = [&](Index clause) { return survey_.is_inherited[clause]; };
    if (std::all_of(clauses_.begin(), clauses_.end(), is_inherited)) return;
    const std::vector<Lit> inputs = find_inputs();
    if (inputs.size() < effort::kFewestInputs || !survey_.has_time()) return;
    const Loan loan(survey_, inputs.size());
    if (const auto reading = read_bound(survey_, clauses_, inputs, nullptr))
      accept(survey_, *reading, clauses_);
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
    inputs.erase(
        std::remove_if(inputs.begin(), inputs.end(), [&](Lit lit) { return literals_.has(lit); }),
        inputs.end());
    return inputs;
  }

  Survey &survey_;
  const Formula &formula_;
  const bool are_unsure_, are_from_alos_;
  std::vector<bool> is_input_, is_candidate_, is_chosen_;
  Marks variables_, literals_, taken_;
  std::vector<Index> clauses_;
  std::vector<Level> members_, leaders_;
  // The inputs of each leader, by their ALO clauses.
  std::unordered_map<Level, std::map<Index, Level>> inputs_of_;
};

}  // namespace

void find_bounds_by_structure(Survey &survey, const Candidates &candidates) {
  if (candidates.literals.size() >= effort::kFewestInputs) Components(survey, candidates).run();
}

}  // namespace pz
