// Encodings as what falsifies all other inputs once enough of them are true.
#include <algorithm>
#include <map>

#include "constraints/effort.hpp"
#include "constraints/encodings.hpp"
#include "constraints/sifting.hpp"

namespace pz {
namespace {

class Diver {
 public:
  explicit Diver(Survey &survey)
      : survey_(survey),
        prober_(survey.prober),
        dice_(survey.dice),
        is_bounded_(survey.literal_count()),
        is_candidate_(survey.literal_count()),
        in_support_(survey.formula.size()),
        is_falsified_(survey.literal_count()) {}

  void run(std::vector<Lit> candidates) {
    for (Lit lit : candidates) is_candidate_[lit] = true;
    improve_known(candidates);
    for (size_t misses = 0; misses < effort::kMissedDives && survey_.has_time(); misses++) {
      dice_.draw(candidates, candidates.size());
      std::stable_partition(candidates.begin(), candidates.end(),
                            [&](Lit lit) { return !is_bounded_[lit]; });
      survey_.spend(8 * candidates.size());
      for (const auto &[limit, falsified] : dive(candidates)) {
        const auto is_news = [&](Span<Lit> literals) {
          return size_t(std::count_if(literals.begin(), literals.end(), [&](Lit lit) {
                   return !is_bounded_[lit];
                 })) >= effort::kFalsifiedInDive;
        };
        if (!is_news(falsified) || !survey_.has_time()) continue;
        const size_t before = survey_.found.size();
        const Loan loan(survey_, limit.size() + falsified.size());
        const std::vector<Lit> inputs = find_inputs(limit);
        if (inputs.size() >= limit.size() + effort::kFalsifiedInDive && is_news(inputs))
          pursue({inputs, int32_t(limit.size())}, candidates);
        if (survey_.found.size() > before) misses = 0;
      }
    }
    try_the_rest(candidates);
  }

 private:
  using Effects = std::vector<std::pair<std::vector<Lit>, std::vector<Lit>>>;

  // What was read from the structure lacks an input wherever a clause was taken for a stray one.
  void improve_known(const std::vector<Lit> &candidates) {
    for (size_t i = 0, known = survey_.found.size(); i < known && survey_.has_time(); i++) {
      const Constraint &found = survey_.found[i];
      if (found.relation != PZ_AT_LEAST || found.support.empty() || found.bound < 3) continue;
      const Reading before{negations(found.literals), int32_t(found.slack())};
      const auto is_open = [&](Lit lit) { return is_candidate_[lit] && !is_bounded_[lit]; };
      if (!std::all_of(before.inputs.begin(), before.inputs.end(), is_open)) continue;
      const Loan loan(survey_, before.inputs.size());
      pursue(before, candidates, true);
    }
  }

  void pursue(const Reading &first, const std::vector<Lit> &candidates, bool is_known = false) {
    Reading guess = first;
    if (!sift(guess, candidates, survey_)) return;
    if (is_known && guess.most == first.most && guess.inputs.size() <= first.inputs.size()) {
      for (Lit lit : first.inputs) is_bounded_[lit] = true;
      last_most_ = first.most;
    } else {
      confirm(guess.inputs, size_t(guess.most));
    }
  }

  // The inputs that are left over are likely to be one more encoding like the last.
  void try_the_rest(const std::vector<Lit> &candidates) {
    std::vector<Lit> rest;
    std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(rest),
                 [&](Lit lit) { return !is_bounded_[lit] && !prober_.value(lit); });
    if (!last_most_ || rest.size() < size_t(last_most_) + 2 ||
        2 * rest.size() > candidates.size() || !survey_.has_time())
      return;
    const Loan loan(survey_, rest.size());
    if (!confirm(rest, size_t(last_most_))) pursue({rest, last_most_}, candidates);
  }

  // Assumes one candidate after another. Returns the sets of them that together falsify others,
  // with those others; most first.
  Effects dive(const std::vector<Lit> &candidates) {
    std::map<std::vector<Lit>, std::vector<Lit>> falsified_by;
    for (size_t i = 0; i < candidates.size() && !is_bounded_[candidates[i]] && survey_.has_time();
         i++) {
      const size_t before = prober_.trail().size();
      prober_.assume_anyway(candidates[i]);
      for (size_t at = before; at < prober_.trail().size() && survey_.time_left(); at++) {
        const Lit lit = prober_.trail()[at];
        if (!is_candidate_[negated(lit)]) continue;
        prober_.trace({&lit, 1});
        if (prober_.assumptions().size() > 1)
          falsified_by[prober_.assumptions()].push_back(negated(lit));
      }
    }
    prober_.reset();
    Effects effects(falsified_by.begin(), falsified_by.end());
    std::stable_sort(effects.begin(), effects.end(), [](const auto &a, const auto &b) {
      return a.second.size() * b.first.size() > b.second.size() * a.first.size();
    });
    return effects;
  }

  // The candidates that the literals make false; in made_true_ those that they make true.
  std::vector<Lit> falsified_by(Span<Lit> literals) {
    std::vector<Lit> falsified;
    made_true_.clear();
    const size_t before = prober_.trail().size();
    const bool are_free = std::all_of(literals.begin(), literals.end(), [&](Lit lit) {
      const bool is_free = !prober_.value(lit);
      prober_.assume_anyway(lit);
      return is_free;
    });
    for (size_t at = before; are_free && at < prober_.trail().size(); at++) {
      const Lit lit = prober_.trail()[at];
      if (is_candidate_[negated(lit)]) falsified.push_back(negated(lit));
      if (is_candidate_[lit]) made_true_.push_back(lit);
    }
    prober_.reset();
    return falsified;
  }

  // An input can take another's place, and falsifies much the same. Each round starts from a new
  // choice among the inputs so far, as a stray clause may have had a hand in the last.
  std::vector<Lit> find_inputs(std::vector<Lit> chosen) {
    const size_t most = chosen.size();
    std::map<Lit, int> votes;
    for (int round = 0; round < effort::kVotes && chosen.size() >= most && survey_.has_time();
         round++) {
      dice_.draw(chosen, most);
      chosen.resize(most);
      std::vector<Lit> falsified = falsified_by(chosen);
      const std::vector<Lit> by_fewer = falsified_by({chosen.data(), most - 1}),
                             by_last = falsified_by({&chosen.back(), 1});
      is_falsified_.clear();
      for (Lit lit : falsified) is_falsified_.add(lit);
      for (Lit lit : by_fewer) is_falsified_.remove(lit);
      for (Lit lit : by_last) is_falsified_.remove(lit);
      const auto count = [&](Span<Lit> literals) {
        return size_t(std::count_if(literals.begin(), literals.end(),
                                    [&](Lit lit) { return is_falsified_.has(lit); }));
      };
      const size_t by_all = count(falsified);
      if (by_all < effort::kFalsifiedInDive - 1 && !round) return {};
      std::vector<Lit> swapped = chosen;
      for (Lit lit : falsified) {
        if (!is_falsified_.has(lit) || !survey_.has_time()) continue;
        swapped.back() = lit;
        const std::vector<Lit> instead = falsified_by(swapped);
        const bool is_alike = 2 * (count(instead) + 1) > by_all &&
                              std::count(instead.begin(), instead.end(), chosen.back());
        votes[lit] += is_alike && count(made_true_) == 1 ? 1 : -1;
      }
      for (Lit lit : chosen) votes[lit] += round > 0;
      chosen.clear();
      for (const auto &[lit, vote] : votes) {
        if (vote > 0) chosen.push_back(lit);
      }
    }
    return chosen;
  }

  // Collects the clauses of conflicts until the BDD has no assignment with more inputs left.
  bool confirm(const std::vector<Lit> &inputs, size_t most) {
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
      if (!std::all_of(samples.begin(), samples.end(), sample)) return false;
      for (; !telling.empty() && survey_.has_time();) {
        const std::vector<Lit> near = std::move(telling.back());
        telling.pop_back();
        for (size_t i = 0; i < effort::kMutations; i++) {
          std::vector<Lit> changed = near;
          const Lit other = inputs[dice_.below(inputs.size())];
          if (std::find(near.begin(), near.end(), other) != near.end()) continue;
          changed[dice_.below(changed.size())] = other;
          if (!sample(std::move(changed))) return false;
        }
      }
      Wish wish{most + 1, dice_, {}};
      const auto reading = read_bound(survey_, clauses, inputs, &wish);
      if (!reading) return false;
      if (wish.examples.empty()) {
        for (Lit lit : inputs) is_bounded_[lit] = true;
        accept(survey_, *reading, clauses);
        last_most_ = reading->most;
        return true;
      }
      samples = std::move(wish.examples);
    }
    return false;
  }

  Survey &survey_;
  Prober &prober_;
  Dice &dice_;
  std::vector<bool> is_bounded_, is_candidate_;  // by literal
  Marks in_support_, is_falsified_;
  std::vector<Lit> made_true_;
  int32_t last_most_ = 0;
};

}  // namespace

void find_bounds_by_propagation(Survey &survey, const Candidates &candidates) {
  if (candidates.literals.size() >= effort::kFewestInputs) Diver(survey).run(candidates.literals);
}

}  // namespace pz
