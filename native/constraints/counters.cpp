// Counters that feed each other. A MaxSAT solver stacks totalizers, the outputs of one among the
// inputs of the next, and extends each only as far as it needs. Such a stack does not propagate its
// bound, and much of it lies on no short cycle. So all that hangs together is read as one.
#include <algorithm>

#include "constraints/effort.hpp"
#include "constraints/survey.hpp"
#include "decoding/projection.hpp"
#include "diagram/walk.hpp"

namespace pz {
namespace {

// How many of the inputs can be true together. They are the BDD's levels, and one that a path skips
// counts as true.
int64_t most_true(const Store &store, Control &control, Ref root, Span<Lit> inputs) {
  Walk walk(store, control);
  walk.visit(root);
  std::vector<int64_t> most{0, INT64_MIN / 2};  // by place
  const auto from = [&](Ref ref, size_t level) {
    return most[walk.place(ref)] +
           int64_t(std::min<size_t>(store[ref].level, inputs.size()) - level);
  };
  for (Ref ref : walk.nodes()) {
    const Node &node = store[ref];
    const bool is_negated = is_negative(inputs[node.level]);
    most.push_back(std::max(!is_negated + from(node.neg, node.level + 1),
                            is_negated + from(node.pos, node.level + 1)));
  }
  return std::max<int64_t>(from(root, 0), 0);
}

// From the BDD of what the clauses say about the inputs, unless that is out of reach.
void read_bound(Survey &survey, const std::vector<Index> &clauses, Span<Lit> inputs) {
  Control &control = survey.context.control;
  survey.spend(effort::kTicksPerClause * clauses.size());
  const auto projection =
      survey.has_time() ? plan_projection(survey.formula, clauses, inputs, control) : std::nullopt;
  if (!projection) return;
  const std::vector<int32_t> variables = projection->variables(survey.numbering);
  const Numbering levels(variables, variables);
  Bdds bdds(survey.context, levels);
  bdds.manager.begin_step(1 + std::min(survey.time_left() / effort::kTicksPerCall,
                                       effort::kCallsPerClause * clauses.size()));
  try {
    const Root root = project(*projection, survey.formula, survey.numbering, bdds);
    const int64_t most = most_true(bdds.manager.tables.store, control, root, projection->inputs);
    if (size_t(most) + 1 < inputs.size())
      survey.add_covering(at_most(most, projection->inputs, clauses));
  } catch (const Stop &stop) {
    if (stop.status != PZ_OUT_OF_WORK) throw;
  }
  survey.spend(effort::kTicksPerCall * bdds.manager.team.work());
  survey.has_time();
}

// The literals of the longest at-least-one clauses.
std::vector<Lit> likely_inputs(const Survey &survey) {
  std::vector<Lit> literals;
  Marks variables(survey.numbering.size());
  for (Index alo : survey.alo_clauses()) {
    const bool has_long_alos = survey.formula[survey.alo_clauses()[0]].size() >= effort::kLongAlo;
    if (survey.formula[alo].size() + !has_long_alos < effort::kLongAlo) break;
    for (Lit lit : survey.formula[alo]) {
      if (variables.add(level_of(lit))) literals.push_back(lit);
    }
  }
  return literals;
}

class Counters {
 public:
  Counters(Survey &survey, Span<Lit> candidates)
      : survey_(survey),
        formula_(survey.formula),
        is_candidate_(survey.literal_count()),
        is_chosen_(formula_.size()),
        counts_(survey.literal_count()),
        members_(survey.literal_count()) {
    for (Lit lit : candidates) is_candidate_[lit] = true;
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
    read_bound(survey_, clauses, inputs);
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

void find_stacked_counters(Survey &survey) {
  const std::vector<Lit> candidates = likely_inputs(survey);
  if (candidates.size() >= effort::kFewestInputs) Counters(survey, candidates).run();
}

}  // namespace pz
