// Encodings as what falsifies all other inputs once enough of them are true.
#include <algorithm>
#include <map>

#include "constraints/effort.hpp"
#include "constraints/encodings.hpp"
#include "constraints/reading.hpp"

namespace pz {
namespace {

class Diver {
 public:
  explicit Diver(Survey &survey) : survey_(survey), prober_(survey.prober), is_bounded_(survey.literal_count()), is_candidate_(survey.literal_count()), in_support_(survey.formula.size()) {}

  void run(std::vector<Lit> candidates) {
    for (Lit lit : candidates) is_candidate_[lit] = true;
    for (size_t misses = 0; misses < effort::kMissedDives && survey_.has_time(); misses++) {
      candidates.erase(std::remove_if(candidates.begin(), candidates.end(),
                                      [&](Lit lit) { return is_bounded_[lit]; }),
                       candidates.end());
      dice_.draw(candidates, candidates.size());
      survey_.spend(4 * candidates.size());
      const std::vector<Lit> limit = dive(candidates);
      if (limit.empty()) continue;
      const std::vector<Lit> inputs = vote(limit);
      const size_t before = survey_.found.size();
      if (inputs.size() >= std::max(effort::kFewestInputs, limit.size() + 2))
        confirm(inputs, limit.size());
      if (survey_.found.size() > before) misses = 0;
    }
  }

 private:
  // Assumes candidates until some of them together falsify several others, and returns those.
  std::vector<Lit> dive(const std::vector<Lit> &candidates) {
    std::vector<Lit> limit;
    for (size_t i = 0; i < candidates.size() && limit.empty() && survey_.has_time(); i++) {
      const size_t before = prober_.trail().size();
      prober_.assume_anyway(candidates[i]);
      std::map<std::vector<Lit>, size_t> falsified_by;
      for (size_t at = before; at < prober_.trail().size() && limit.empty(); at++) {
        const Lit lit = prober_.trail()[at];
        if (!is_candidate_[negated(lit)] || is_bounded_[negated(lit)]) continue;
        prober_.trace({&lit, 1});
        const std::vector<Lit> &cause = prober_.assumptions();
        if (cause.size() > 1 && ++falsified_by[cause] == effort::kFalsifiedInDive) limit = cause;
      }
    }
    prober_.reset();
    return limit;
  }

  // The candidates that nearly any choice of as many among them falsifies, and none implies.
  std::vector<Lit> vote(std::vector<Lit> chosen) {
    const size_t most = chosen.size();
    std::map<Lit, int> votes;
    for (int round = 1; survey_.has_time(); round++) {
      const size_t before = prober_.trail().size();
      for (size_t i = 0; i < most; i++) prober_.assume_anyway(chosen[i]);
      const auto is_chosen = [&](Lit lit) {
        return std::find(chosen.begin(), chosen.begin() + long(most), lit) !=
               chosen.begin() + long(most);
      };
      for (size_t at = before; at < prober_.trail().size(); at++) {
        const Lit lit = prober_.trail()[at];
        if (is_candidate_[negated(lit)]) votes[negated(lit)]++;
        if (is_candidate_[lit]) votes[lit] += is_chosen(lit) ? 1 : -effort::kVotes / 4;
      }
      prober_.reset();
      survey_.spend(16 * votes.size());
      chosen.clear();
      for (const auto &[lit, count] : votes) {
        if (3 * count >= 2 * round) chosen.push_back(lit);
      }
      if (round == effort::kVotes || chosen.size() <= most) break;
      dice_.draw(chosen, most);
    }
    return chosen;
  }

  // Collects the clauses of conflicts until the BDD has no assignment with more inputs left.
  void confirm(const std::vector<Lit> &inputs, size_t most) {
    const Loan loan(survey_, inputs.size());
    std::vector<Index> clauses;
    std::vector<std::vector<Lit>> telling;  // samples that brought new clauses; so may their like
    in_support_.clear();
    const auto sample = [&](std::vector<Lit> literals) {
      literals.resize(most + 1);
      const bool is_refuted = prober_.refutes(literals);
      const size_t before = clauses.size();
      for (Index clause : is_refuted ? Span<Index>(prober_.explain(literals)) : Span<Index>()) {
        if (in_support_.add(clause)) clauses.push_back(clause);
      }
      prober_.reset();
      if (clauses.size() > before) telling.push_back(std::move(literals));
      return is_refuted;
    };
    std::vector<std::vector<Lit>> samples(effort::kSamples, inputs);
    for (std::vector<Lit> &literals : samples) dice_.draw(literals, most + 1);

    for (int round = 0; round < effort::kRefinements; round++) {
      if (!std::all_of(samples.begin(), samples.end(), sample)) return;
      for (; !telling.empty() && survey_.has_time();) {
        const std::vector<Lit> near = std::move(telling.back());
        telling.pop_back();
        for (size_t i = 0; i < effort::kMutations; i++) {
          std::vector<Lit> changed = near;
          const Lit other = inputs[dice_.below(inputs.size())];
          if (std::find(near.begin(), near.end(), other) != near.end()) continue;
          changed[dice_.below(changed.size())] = other;
          if (!sample(std::move(changed))) return;
        }
      }
      Wish wish{most + 1, dice_, {}};
      const auto reading = read_bound(survey_, clauses, inputs, &wish);
      if (!reading) return;
      if (wish.examples.empty()) {
        for (Lit lit : inputs) is_bounded_[lit] = true;
        return accept(survey_, *reading, clauses);
      }
      samples = std::move(wish.examples);
    }
  }

  Survey &survey_;
  Prober &prober_;
  std::vector<bool> is_bounded_, is_candidate_;  // by literal
  Marks in_support_;
  Dice dice_;
};

}  // namespace

void find_bounds_by_propagation(Survey &survey, const Candidates &candidates) {
  if (candidates.literals.size() >= effort::kFewestInputs) Diver(survey).run(candidates.literals);
}

}  // namespace pz
