// The search for an argument. A stage recovers one kind of constraint: parities, bounds that are
// spelled out, cliques, stacked counters, or cubes. Then all that is known is added up. Each stage
// has a budget of its own, so that one that drowns in a large formula leaves the others their turn.
#include <algorithm>
#include <utility>

#include "arguments/affine.hpp"
#include "arguments/arguments.hpp"
#include "arguments/cubes.hpp"
#include "arguments/earlier.hpp"
#include "arguments/effort.hpp"
#include "arguments/inequalities.hpp"
#include "constraints/cliques.hpp"
#include "constraints/effort.hpp"

namespace pz {
namespace {

using Found = std::optional<Argument>;

class Search {
 public:
  using Stage = Found (Search::*)();

  Search(Survey &survey, const pz_search_task &task) : task_(task), survey_(survey) {}

  Found run(std::initializer_list<Stage> stages) {
    for (const Stage stage : stages) {
      survey_.allow(task_.ticks);
      if (survey_.prober.is_refuted()) break;
      if (task_.most_ticks && survey_.prober.ticks > task_.most_ticks) {
        survey_.is_cut_short = true;
        break;
      }
      if (Found found = (this->*stage)()) return found;
    }
    return std::nullopt;
  }

  Found what_still_holds() {
    take_over(task_.earlier, survey_);
    return add_up();
  }

  // An at-most-one follows by propagation, and without a support it can be part of a matching.
  Found what_is_known() {
    for (Constraint &known :
         read_constraints(task_.known, &survey_.numbering, survey_.formula.size())) {
      if (!known.weights.empty() || known.bound < 2 || !known.slack()) continue;
      survey_.add_covering(std::move(known));
      if (survey_.found.back().slack() == 1) survey_.found.back().support.clear();
    }
    return add_up();
  }

  Found direct_parities() {
    find_direct_parities(survey_);
    return solve_parities();
  }

  Found hidden_parities() {
    find_hidden_parities(survey_);
    return solve_parities();
  }

  Found direct_bounds() {
    find_direct_bounds(survey_);
    return add_up();
  }

  template <size_t Shortest, size_t Longest>
  Found cliques() {
    find_cliques(survey_, Shortest, Longest);
    return add_up();
  }

  // Any short clauses can be read so, which is why better bounds have had their turn.
  Found stacked_counters() {
    find_stacked_counters(survey_);
    return add_up();
  }

  // Any other clause can make two cubes conflict by chance, and so blur the classes.
  Found blocks() {
    const Demands demands = blocks_of(survey_);
    if (demands.size() < effort::kFewestDemands) return std::nullopt;
    Survey focus(survey_.context, survey_.numbering, survey_.formula,
                 beside_blocks(demands, survey_));
    focus.allow(survey_.time_left());
    Found found = count_cubes(demands, focus);
    survey_.spend(focus.prober.ticks);
    survey_.is_cut_short |= focus.is_cut_short;
    return found;
  }

  template <Demands (*Guess)(Survey &)>
  Found cubes() {
    return count_cubes(Guess(survey_), survey_);
  }

  Constraints system;  // the inequalities
  Argument facts;
  std::vector<Lit> guess;

 private:
  // Whether the last stage has found a constraint of more than two literals.
  bool has_news() {
    const auto first = survey_.found.begin() + long(std::exchange(seen_, survey_.found.size()));
    survey_.allow(task_.ticks);
    return std::any_of(first, survey_.found.end(),
                       [](const Constraint &found) { return found.size() > 2; });
  }

  Found solve_parities() {
    if (!has_news()) return std::nullopt;
    Constraints equations = equations_of(system);
    size_t spelled_out = 0;
    for (const Constraint &found : survey_.found) {
      if (found.relation != PZ_PARITY) continue;
      equations.push_back(found);
      spelled_out += std::max(found.support.size(), size_t{1} << (found.size() - 1));
    }
    for (size_t i = 0; i < survey_.prober.trail().size(); i++)
      equations.push_back({PZ_PARITY, {survey_.prober.trail()[i]}, 1, {}});
    Gauss gauss(equations, 2, 2, survey_);
    if (Found found = gauss.eliminate(); found || !gauss.is_complete()) return found;
    if (effort::kParityShare * spelled_out >= survey_.formula.size()) {
      const bool was_cut_short = survey_.is_cut_short;
      survey_.allow(task_.ticks);
      if (auto model = find_model(gauss, survey_)) return Argument{{}, 0, {}, {}, std::move(model)};
      survey_.is_cut_short = was_cut_short || 2 * spelled_out > survey_.formula.size();
    }
    survey_.allow(task_.ticks);
    if (task_.wants_facts) keep_facts(equations, find_facts(gauss, survey_));
    return std::nullopt;
  }

  // Two XOR gates with equivalent inputs are left to the merging of gates.
  void keep_facts(const Constraints &equations, std::vector<Sum> sums) {
    const auto is_plain = [&](const Sum &sum) {
      int64_t excess = 0;
      for (const auto &term : sum)
        excess += std::max<int64_t>(equations[term.constraint].size() - 2, 0);
      return excess <= 2;
    };
    sums.erase(std::remove_if(sums.begin(), sums.end(), is_plain), sums.end());
    facts = Argument::of(equations, std::move(sums), 2);
  }

  Found add_up() {
    if (!has_news()) return std::nullopt;
    system = inequalities_of(survey_);
    survey_.spend(effort::kTicksPerInequality * system.size());
    survey_.allow(task_.ticks);
    if (auto sum = find_shortage(system, survey_, guess))
      return Argument::of(system, {std::move(*sum)});
    Constraints equations = equations_of(system);
    const size_t exact = equations.size();
    if (exact == std::exchange(equations_tried_, exact)) return std::nullopt;
    survey_.allow(task_.ticks);
    for (const auto &[prime, modulus] : effort::kModuli) {
      equations.resize(exact);
      if (modulus == 2) {
        std::copy_if(survey_.found.begin(), survey_.found.end(), std::back_inserter(equations),
                     [](const Constraint &found) { return found.relation == PZ_PARITY; });
      }
      if (Found found = Gauss(equations, prime, modulus, survey_).eliminate();
          found || !survey_.has_time())
        return found;
    }
    return std::nullopt;
  }

  const pz_search_task &task_;
  Survey &survey_;
  size_t seen_ = 0, equations_tried_ = 0;
};

// The stages that are about long ALO clauses, on the formula without what distracts from them.
Found search_alos(Survey &whole, Search &of_whole, const pz_search_task &task) {
  const auto run = [](Search &search) {
    return search.run({&Search::cliques<effort::kLongAlo, SIZE_MAX>, &Search::cubes<products_of>,
                       &Search::cubes<alos_of>});
  };
  std::vector<bool> ignored = whole.distractions();
  if (ignored.empty()) return run(of_whole);
  Survey focus(whole.context, whole.numbering, whole.formula, std::move(ignored));
  Search of_focus(focus, task);
  focus.dice.mix(whole.dice.next());
  focus.allow(task.ticks);
  take_over(task.earlier, focus);
  const size_t inherited = focus.found.size();
  Found found = run(of_focus);
  whole.spend(focus.prober.ticks);
  for (size_t i = inherited; i < focus.found.size(); i++) whole.add(std::move(focus.found[i]));
  if (found) return found;
  for (Index i = 0; i < whole.formula.size(); i++) {
    if (focus.is_covered[i] && !focus.is_ignored[i]) whole.is_covered[i] = true;
  }
  whole.is_cut_short |= focus.is_cut_short;
  return std::nullopt;
}

}  // namespace

pz_status search(Context &context, const pz_search_task &task, pz_search_result &result) {
  const Numbering numbering(view(task.formula.literals));
  const Formula formula(task.formula, numbering, nullptr, context.control);
  Survey survey(context, numbering, formula);
  survey.dice.mix(task.ticks);  // a longer search also makes other guesses
  Search stages(survey, task);
  if (task.known.bounds.size) {
    result.argument = stages.run({&Search::what_is_known})
                          .value_or(Argument())
                          .give_to(context.outputs, numbering);
    return PZ_DONE;
  }
  Found found = stages.run({&Search::what_still_holds, &Search::direct_parities,
                            &Search::direct_bounds, &Search::blocks});
  if (!found) found = search_alos(survey, stages, task);
  if (!found) {
    found = stages.run({&Search::cliques<2, effort::kLongAlo - 1>, &Search::stacked_counters,
                        &Search::hidden_parities});
  }
  survey.allow(task.ticks);
  if (found || task.most_ticks || has_fractional_solution(stages.system, survey))
    stages.system.clear();
  std::vector<int32_t> guess;
  for (Lit lit : stages.guess) guess.push_back(numbering.external(lit));
  result = {(found ? *found : stages.facts).give_to(context.outputs, numbering),
            give(stages.system, context.outputs, &numbering),
            survey.is_cut_short,
            survey.prober.ticks,
            context.outputs.give(std::move(guess)),
            task.wants_recovered ? give_recovered(survey.found, survey) : pz_recovered{}};
  return PZ_DONE;
}

}  // namespace pz
