#include "improving/landscape.hpp"

#include <algorithm>

namespace pz {
namespace {

constexpr Lit kNoExcuse = UINT32_MAX;

// How much less an inequality with this surplus would lack after a literal's flip.
int64_t relief(int64_t surplus, int64_t weight, bool is_true) {
  const int64_t after = is_true ? surplus - weight : surplus + weight;
  return std::min<int64_t>(after, 0) - std::min<int64_t>(surplus, 0);
}

}  // namespace

Landscape::Landscape(const Problem &problem)
    : violated_hard(problem.rows() + size_t(problem.levels())),
      violated_soft(violated_hard),
      gainful(problem.levels()),
      values_(problem.levels()),
      gains_(problem.levels()) {
  for (Index row = 0; row < problem.rows(); row++) {
    double total = 0;
    for (const auto &term : problem.terms(row)) total += double(term.weight);
    const double unit = total ? double(problem.terms(row).size()) / total : 1;
    facts_.push_back({problem.bound(row), 0, unit, kNoExcuse});
  }
  std::vector<Lit> units;
  for (Lit lit = 0; lit < 2 * problem.levels(); lit++) {
    if (!problem.cost(lit)) continue;
    const Span<Problem::Use> uses = problem.uses(lit);
    if (uses.size() == 1 && problem.uses(negated(lit)).empty() && problem.is_clause(uses[0].row) &&
        problem.terms(uses[0].row).size() > 1 && !facts_[uses[0].row].cost) {
      facts_[uses[0].row] = {1, problem.cost(lit), 0, lit};
    } else {
      facts_.push_back({1, problem.cost(lit), 0, kNoExcuse});
      units.push_back(negated(lit));
    }
  }

  terms_ = Lists<Problem::Term>(facts_.size(), [&](auto put) {
    for (Index row = 0; row < problem.rows(); row++) {
      for (const Problem::Term &term : problem.terms(row)) {
        if (term.lit != facts_[row].excuse) put(row, term);
      }
    }
    for (size_t i = 0; i < units.size(); i++) put(problem.rows() + i, Problem::Term{units[i], 1});
  });
  uses_ = Lists<Problem::Use>(2 * size_t(problem.levels()), [&](auto put) {
    for (Index row = 0; row < facts_.size(); row++) {
      for (const auto &[lit, weight] : terms(row)) put(lit, Problem::Use{row, weight});
    }
  });
  rows_.resize(facts_.size());
}

void Landscape::start(const Values &from, double soft_penalty, int64_t ceiling) {
  values_ = from;
  cost_ = highest_cost_ = 0;
  soft_rows_.clear();
  double all_costs = 0;
  for (Index i = 0; i < rows_.size(); i++) {
    if (!facts_[i].cost || facts_[i].cost >= ceiling) continue;
    soft_rows_.push_back(i);
    all_costs += double(facts_[i].cost);
    highest_cost_ = std::max(highest_cost_, facts_[i].cost);
  }
  std::fill(gains_.begin(), gains_.end(), 0);
  for (Bag *bag : {&violated_hard, &violated_soft, &gainful}) bag->clear();
  for (Index i = 0; i < rows_.size(); i++) {
    Facts &facts = facts_[i];
    const bool is_soft = facts.cost && facts.cost < ceiling;
    if (facts.cost)
      facts.unit = is_soft ? double(facts.cost) * double(soft_rows_.size()) / all_costs : 1;
    Row &row = rows_[i];
    row = {-facts.bound, facts.unit * (is_soft ? soft_penalty : 1), 0, facts.bound == 1, is_soft};
    for (const auto &[lit, weight] : terms(i)) {
      row.surplus += is_true(lit) ? weight : 0;
      row.true_ones ^= is_true(lit) ? level_of(lit) : 0;
    }
    ticks += terms(i).size();
    if (row.surplus < 0) note_violated(i, true);
    spread(i, row.penalty);
  }
}

void Landscape::spread(Index i, double penalty) {
  const Row &row = rows_[i];
  ticks += 2;
  if (row.is_clause && row.surplus == 0) return add_gain(row.true_ones, -penalty);
  for (const auto &[lit, weight] : terms(i)) {
    if (weight <= row.surplus) break;
    add_gain(level_of(lit), penalty * double(relief(row.surplus, weight, is_true(lit))));
    ticks++;
  }
}

void Landscape::raise_penalty(Index row, double amount) {
  rows_[row].penalty += amount * facts_[row].unit;
  spread(row, amount * facts_[row].unit);
}

void Landscape::note_violated(Index row, bool is_violated) {
  Bag &bag = rows_[row].is_soft ? violated_soft : violated_hard;
  is_violated ? bag.add(row) : bag.remove(row);
  if (rows_[row].is_soft) cost_ += is_violated ? facts_[row].cost : -facts_[row].cost;
}

void Landscape::shift_inequality(Index i, Level flipped, int64_t before) {
  const Row &row = rows_[i];
  if ((before < 0) != (row.surplus < 0)) note_violated(i, row.surplus < 0);
  // A lighter literal can't take the row across its bound, before or after.
  const int64_t low = std::min(before, row.surplus), high = std::max(before, row.surplus);
  for (const auto &[lit, weight] : terms(i)) {
    if (weight <= low || weight <= -high) break;
    ticks++;
    const bool value = is_true(lit);
    const int64_t change = relief(row.surplus, weight, value) - relief(before, weight, value);
    if (change && level_of(lit) != flipped) add_gain(level_of(lit), row.penalty * double(change));
  }
}

void Landscape::flip(Level level) {
  const double gained = gains_[level];
  values_[level] ^= 1;
  const Lit made_true = positive(level) + !values_[level];
  for (const int sign : {1, -1}) {
    const Span<Problem::Use> uses = uses_[sign > 0 ? made_true : negated(made_true)];
    ticks += 2 * uses.size();
    for (const auto &[i, weight] : uses) {
      Row &row = rows_[i];
      const int64_t before = row.surplus;
      row.surplus += sign * weight;
      if (!row.is_clause) {
        shift_inequality(i, level, before);
        continue;
      }
      row.true_ones ^= level;
      const int64_t others = std::min(before, row.surplus) + 1;  // true literals beside this one
      if (others == 1) {
        add_gain(sign > 0 ? row.true_ones ^ level : row.true_ones, sign * row.penalty);
      } else if (others == 0) {
        note_violated(i, sign < 0);
        ticks += terms(i).size();
        for (const auto &term : terms(i)) add_gain(level_of(term.lit), -sign * row.penalty);
      }
    }
  }
  gains_[level] = -gained;
  if (gained < 0) gainful.add(level);
}

std::vector<Lit> Landscape::model_of(const Values &values) const {
  std::vector<Lit> model;
  for (Level level = 0; level < values.size(); level++)
    model.push_back(positive(level) + !values[level]);
  const auto holds = [&](const Problem::Term &term) {
    return model[level_of(term.lit)] == term.lit;
  };
  for (Index row = 0; row < facts_.size(); row++) {
    if (const Lit excuse = facts_[row].excuse; excuse != kNoExcuse)
      model[level_of(excuse)] = excuse ^ std::any_of(terms(row).begin(), terms(row).end(), holds);
  }
  return model;
}

}  // namespace pz
