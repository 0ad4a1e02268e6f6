// The stages of the search for an argument, cheapest first. Each has a budget of its own, so that
// one that drowns in a large formula does not keep the others from their turn.
#include <algorithm>
#include <utility>

#include "arguments/affine.hpp"
#include "arguments/arguments.hpp"
#include "arguments/cubes.hpp"
#include "arguments/effort.hpp"
#include "arguments/inequalities.hpp"
#include "constraints/cliques.hpp"
#include "constraints/effort.hpp"
#include "constraints/encodings.hpp"

namespace pz {
namespace {

using Found = std::optional<Argument>;

class Search {
 public:
  Search(Context &context, const pz_search_task &task)
      : task_(task), survey_(context, task.formula), cliques_(survey_) {}

  pz_search_result run() {
    Found found;
    static constexpr Found (Search::*kStages[])() = {
        &Search::direct_parities,
        &Search::long_rows,
        &Search::encodings<literals_of_rows>,
        &Search::short_clauses,
        &Search::encodings<two_sided_inputs>,
        &Search::encodings<literals_of_constraints>,
        &Search::cubes<blocks_of>,
        &Search::cubes<products_of>,
        &Search::hidden_parities,
        &Search::cubes<rows_of>,
    };
    for (const auto stage : kStages) {
      survey_.allow(task_.ticks);
      const auto t0 = clock(); const auto k0 = survey_.prober.ticks;//DBG
      if (survey_.prober.is_refuted() || (found = (this->*stage)())) break;
      if (getenv("DBG")) fprintf(stderr, " stage %.1fms %.1fM found %zu sys %zu\n", double(clock() - t0) / 1000, double(survey_.prober.ticks - k0) / 1e6, survey_.found.size(), system_.size());//DBG
    }
    survey_.allow(task_.ticks);
    if (found || has_fractional_solution(system_, survey_)) system_.clear();
    if (!found) found = std::move(facts_);
    Outputs &outputs = survey_.context.outputs;
    return {found->give_to(outputs, survey_.numbering), give(system_, outputs, &survey_.numbering),
            survey_.is_cut_short, survey_.prober.ticks};
  }

 private:
  Found direct_parities() {
    find_direct_parities(survey_);
    return solve_parities();
  }

  Found hidden_parities() {
    find_hidden_parities(survey_);
    return solve_parities();
  }

  Found long_rows() {
    find_direct_bounds(survey_);
    survey_.allow(task_.ticks);
    cliques_.find(effort::kLongRow, SIZE_MAX);
    return add_up();
  }

  Found short_clauses() {
    cliques_.find(2, effort::kLongRow - 1);
    return add_up();
  }

  template <Candidates (*Guess)(Survey &)>
  Found encodings() {
    const Candidates candidates = Guess(survey_);
    find_bounds_by_structure(survey_, candidates);
    if (Found found = add_up()) return found;
    find_bounds_by_propagation(survey_, candidates);
    return add_up();
  }

  template <Demands (*Guess)(Survey &)>
  Found cubes() {
    return count_cubes(Guess(survey_), survey_);
  }

  // Whether the last stage has found a constraint of more than two literals.
  bool has_news() {
    const auto first = survey_.found.begin() + long(std::exchange(seen_, survey_.found.size()));
    survey_.allow(task_.ticks);
    return std::any_of(first, survey_.found.end(),
                       [](const Constraint &found) { return found.size() > 2; });
  }

  Found solve_parities() {
    if (!has_news()) return std::nullopt;
    Constraints equations = equations_of(system_);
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
    if (task_.wants_facts) facts_ = Argument::of(equations, find_facts(gauss, survey_), 2);
    return std::nullopt;
  }

  Found add_up() {
    if (!has_news()) return std::nullopt;
    system_ = inequalities_of(survey_);
    if (auto sum = find_shortage(system_, survey_)) return Argument::of(system_, {std::move(*sum)});
    Constraints equations = equations_of(system_);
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
  Survey survey_;
  Cliques cliques_;
  size_t seen_ = 0, equations_tried_ = 0;
  Constraints system_;
  Argument facts_;
};

}  // namespace

pz_status search(Context &context, const pz_search_task &task, pz_search_result &result) {
  result = Search(context, task).run();
  return PZ_DONE;
}

}  // namespace pz
