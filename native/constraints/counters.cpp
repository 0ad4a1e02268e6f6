// Counters that feed each other. A MaxSAT solver stacks totalizers, the outputs of one among the
// inputs of the next, and extends each only as far as it needs. Such a stack does not propagate its
// bound, and much of it lies on no short cycle. So all that hangs together is read as one.
#include <algorithm>

#include "constraints/effort.hpp"
#include "constraints/encodings.hpp"
#include "constraints/reading.hpp"

namespace pz {
namespace {

class Counters {
 public:
  Counters(Survey &survey, const Candidates &candidates)
      : survey_(survey),
        formula_(survey.formula),
        is_candidate_(survey.literal_count()),
        is_chosen_(formula_.size()),
        counts_(survey.literal_count()),
        members_(survey.literal_count()) {
    for (Lit lit : candidates.literals) is_candidate_[lit] = true;
  }

  void run() {
    choose();
    drop_unread();
    for (Index start = 0; start < formula_.size(); start++) {
      if (is_chosen_[start] && survey_.has_time()) read_from(start);
    }
  }

 private:
  bool is_auxiliary(Lit lit) const { return !is_candidate_[lit] && !is_candidate_[negated(lit)]; }

  // The short clauses with an auxiliary variable, unless they ask for an input.
  void choose() {
    for (Index i = 0; i < formula_.size(); i++) {
      const Span<Lit> clause = formula_[i];
      is_chosen_[i] =
          clause.size() <= effort::kLongestInCounter &&
          std::any_of(clause.begin(), clause.end(), [&](Lit lit) { return is_auxiliary(lit); }) &&
          std::none_of(clause.begin(), clause.end(), [&](Lit lit) { return is_candidate_[lit]; });
      for (Lit lit : is_chosen_[i] ? clause : Span<Lit>()) counts_[lit]++;
    }
  }

  template <class Visit>
  void take_clauses_with(Lit lit, Visit visit) {
    survey_.spend(4 * survey_.occurrences(lit).size());
    for (Index index : survey_.occurrences(lit)) {
      if (is_chosen_[index]) {
        is_chosen_[index] = false;
        visit(index);
      }
    }
  }

  // An output that nothing reads bounds nothing, and its inputs would loosen the bound.
  void drop_unread() {
    std::vector<Lit> unread;
    for (Lit lit = 0; lit < survey_.literal_count(); lit++) {
      if (is_auxiliary(lit) && counts_[lit] && !counts_[negated(lit)]) unread.push_back(lit);
    }
    for (size_t i = 0; i < unread.size() && survey_.has_time(); i++) {
      take_clauses_with(unread[i], [&](Index index) {
        for (Lit lit : formula_[index]) {
          if (!--counts_[lit] && is_auxiliary(lit)) unread.push_back(negated(lit));
        }
      });
    }
  }

  void read_from(Index start) {
    std::vector<Index> clauses{start};
    std::vector<Lit> inputs;
    const auto take = [&](Index index) { clauses.push_back(index); };
    is_chosen_[start] = false;
    members_.clear();
    for (size_t i = 0; i < clauses.size(); i++) {
      for (Lit lit : formula_[clauses[i]]) {
        if (!members_.add(lit)) continue;
        if (is_auxiliary(lit)) {
          for (Lit side : {lit, negated(lit)}) take_clauses_with(side, take);
        } else if (!members_.has(negated(lit))) {
          inputs.push_back(negated(lit));
        }
      }
    }
    const auto is_covered = [&](Index index) { return survey_.is_covered[index]; };
    if (inputs.size() < effort::kFewestInputs ||
        std::all_of(clauses.begin(), clauses.end(), is_covered))
      return;
    add_clauses_among(inputs, clauses);
    if (const auto reading = read_bound(survey_, clauses, inputs, nullptr))
      accept(survey_, *reading, clauses);
  }

  // Where an output is false, inputs may be all that is left of its clauses.
  void add_clauses_among(Span<Lit> inputs, std::vector<Index> &clauses) {
    const auto is_input = [&](Lit lit) { return members_.has(lit) && !is_auxiliary(lit); };
    for (Lit input : inputs) {
      survey_.spend(4 * survey_.occurrences(negated(input)).size());
      for (Index index : survey_.occurrences(negated(input))) {
        const Span<Lit> clause = formula_[index];
        if (clause.size() == 2 && clause[0] == negated(input) && is_input(clause[1]))
          clauses.push_back(index);
      }
    }
  }

  Survey &survey_;
  const Formula &formula_;
  std::vector<bool> is_candidate_, is_chosen_;
  std::vector<uint32_t> counts_;  // by literal, in the chosen clauses
  Marks members_;
};

}  // namespace

void find_stacked_counters(Survey &survey, const Candidates &candidates) {
  if (candidates.literals.size() >= effort::kFewestInputs) Counters(survey, candidates).run();
}

}  // namespace pz
