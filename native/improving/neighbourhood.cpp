// The variables are ranked by how close they are to one whose cost the model pays. The furthest are
// fixed first, and each time with all that follows from them, until few enough are left. So none of
// those that stay free is forced by the others.
#include "improving/neighbourhood.hpp"

#include <algorithm>

#include "formula/problem.hpp"
#include "improving/effort.hpp"

namespace pz {
namespace {

class Neighbourhood {
 public:
  Neighbourhood(const pz_neighbourhood_task &task, Control &control)
      : problem_(task.problem, control), is_fixed_(problem_.levels()) {
    dice_.mix(task.seed);
    for (Level level = 0; level < problem_.levels(); level++)
      model_.push_back(problem_.cheap(level));
    for (Lit lit : problem_.numbering.internals(view(task.model))) model_[level_of(lit)] = lit;
    for (Index row = 0; row < problem_.rows(); row++) {
      slacks_.push_back(-problem_.bound(row));
      for (const auto &term : problem_.terms(row)) slacks_.back() += term.weight;
    }
  }

  // False if it has had to fix nothing but what is forced.
  bool fix_all_but(size_t size) {
    for (Index row = 0; row < problem_.rows(); row++) force(row);
    propagate();
    const size_t forced = fixed_.size();
    std::vector<Level> ranked = by_closeness();
    // In many models the true variables are the decisions, and the false ones only follow. Fixing
    // just those leaves free whatever the open decisions could turn into.
    if (dice_.below(3)) {
      const size_t near = size / (2 + dice_.below(6));
      const auto is_false = [&](Level level) { return is_negative(model_[level]); };
      std::stable_partition(ranked.begin() + long(std::min(near, ranked.size())), ranked.end(),
                            is_false);
    }
    for (; problem_.levels() - fixed_.size() > size; ranked.pop_back()) {
      fix(ranked.back());
      propagate();
    }
    return fixed_.size() > forced;
  }

  pz_problem rest(Outputs &outputs) const {
    Clauses clauses;
    Constraints inequalities;
    for (Index row = 0; row < problem_.rows(); row++) {
      Constraint left{PZ_AT_LEAST, {}, problem_.bound(row), {}};
      for (const auto &[lit, weight] : problem_.terms(row))
        left.bound -= is_fixed_[level_of(lit)] && model_[level_of(lit)] == lit ? weight : 0;
      if (left.bound <= 0) continue;
      for (const auto &[lit, weight] : problem_.terms(row)) {
        if (is_fixed_[level_of(lit)]) continue;
        left.literals.push_back(lit);
        left.weights.push_back(weight);
      }
      left.tighten();
      left.is_clause()
          ? clauses.add(problem_.numbering, left.literals, Id(clauses.sizes.size() + 1))
          : inequalities.push_back(std::move(left));
    }
    std::vector<int32_t> costly;
    std::vector<int64_t> costs;
    for (Lit lit = 0; lit < 2 * problem_.levels(); lit++) {
      if (is_fixed_[level_of(lit)] || !problem_.cost(lit)) continue;
      costly.push_back(problem_.numbering.external(lit));
      costs.push_back(problem_.cost(lit));
    }
    return {outputs.give(std::move(clauses)), give(inequalities, outputs, &problem_.numbering),
            outputs.give(std::move(costly)), outputs.give(std::move(costs))};
  }

 private:
  // It starts from a few costs, and spreads along rows. The shorter a row, the more it says.
  std::vector<Level> by_closeness() {
    std::vector<Level> others(problem_.levels()), ranked;
    std::iota(others.begin(), others.end(), 0);
    dice_.draw(others, others.size());
    std::stable_partition(others.begin(), others.end(),
                          [&](Level level) { return problem_.cost(model_[level]); });
    std::vector<bool> is_ranked = is_fixed_;
    std::vector<uint8_t> visits(problem_.rows());
    const auto rank = [&](Level level) {
      if (!is_ranked[level]) ranked.push_back(level);
      is_ranked[level] = true;
    };
    const size_t starts = 1 + dice_.below(4), widest = 2 + dice_.below(effort::kMostFromRow);
    size_t next = 0, started = 0;
    for (Level start : others) {
      rank(start);
      for (started++; started >= starts && next < ranked.size(); next++) {
        for (Lit lit : {model_[ranked[next]], negated(model_[ranked[next]])}) {
          for (const auto &use : problem_.uses(lit)) {
            const Span<Problem::Term> terms = problem_.terms(use.row);
            if (visits[use.row] * widest >= terms.size() || visits[use.row] == UINT8_MAX) continue;
            visits[use.row]++;
            for (size_t i = 0; i < std::min(widest, terms.size()); i++)
              rank(level_of(terms[terms.size() <= widest ? i : dice_.below(terms.size())].lit));
          }
        }
      }
    }
    return ranked;
  }

  void fix(Level level) {
    if (!is_fixed_[level]) fixed_.push_back(level);
    is_fixed_[level] = true;
  }

  // The model satisfies the row, so what that forces has the model's value.
  void force(Index row) {
    for (const auto &[lit, weight] : problem_.terms(row)) {
      if (weight <= slacks_[row]) break;
      fix(level_of(lit));
    }
  }

  void propagate() {
    for (; propagated_ < fixed_.size(); propagated_++) {
      for (const auto &[row, weight] : problem_.uses(negated(model_[fixed_[propagated_]]))) {
        slacks_[row] -= weight;
        force(row);
      }
    }
  }

  const Problem problem_;
  Dice dice_;
  std::vector<Lit> model_;
  std::vector<int64_t> slacks_;
  std::vector<bool> is_fixed_;
  std::vector<Level> fixed_;
  size_t propagated_ = 0;
};

}  // namespace

pz_status neighbourhood(Context &context, const pz_neighbourhood_task &task,
                        pz_neighbourhood_result &result) {
  Neighbourhood around(task, context.control);
  result.is_whole = !around.fix_all_but(task.size);
  result.problem = around.rest(context.outputs);
  return PZ_DONE;
}

}  // namespace pz
