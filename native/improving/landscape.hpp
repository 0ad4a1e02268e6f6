// An assignment with a penalty for each row that it violates, and what each flip would gain.
//
// A row is hard or soft. A cost is a soft row: mostly the unit clause against its literal. But if
// that literal only excuses one clause, the clause itself is soft and the variable drops out, so
// that giving up the clause takes one flip and not two.
#pragma once

#include "formula/problem.hpp"

namespace pz {

// Numbers below a limit, with insertion, removal and a random draw in constant time.
class Bag {
 public:
  explicit Bag(size_t limit) : places_(limit) {}

  bool has(uint32_t item) const { return places_[item]; }
  bool empty() const { return items_.empty(); }
  size_t size() const { return items_.size(); }
  uint32_t operator[](size_t i) const { return items_[i]; }
  uint32_t draw(Dice &dice) const { return items_[dice.below(size())]; }

  void add(uint32_t item) {
    if (has(item)) return;
    items_.push_back(item);
    places_[item] = uint32_t(size());
  }
  void remove(uint32_t item) {
    if (!has(item)) return;
    items_[places_[item] - 1] = items_.back();
    places_[items_.back()] = places_[item];
    items_.pop_back();
    places_[item] = 0;
  }
  void clear() {
    while (!empty()) remove(items_.back());
  }

 private:
  std::vector<uint32_t> items_, places_;  // a place counts from 1
};

class Landscape {
 public:
  using Values = std::vector<uint8_t>;  // by level

  explicit Landscape(const Problem &problem);

  // Hard rows get the penalty 1, and soft rows this many times their cost over the average.
  // A row that costs as much as the ceiling counts as hard.
  void start(const Values &from, double soft_penalty, int64_t ceiling);
  void flip(Level level);
  // For a hard row by this amount, and for a soft one by that times its cost over the average.
  void raise_penalty(Index row, double amount);

  const Values &values() const { return values_; }
  // With a value for each variable that has dropped out.
  std::vector<Lit> model_of(const Values &values) const;
  int64_t cost() const { return cost_; }
  int64_t highest_cost() const { return highest_cost_; }
  double gain(Level level) const { return gains_[level]; }
  bool is_true(Lit lit) const { return values_[level_of(lit)] != is_negative(lit); }
  Span<Problem::Term> terms(Index row) const { return terms_[row]; }
  const std::vector<Index> &soft_rows() const { return soft_rows_; }

  Bag violated_hard, violated_soft;
  Bag gainful;  // has each variable whose flip would lower the penalties, and maybe others
  uint64_t ticks = 0;

 private:
  struct Row {
    int64_t surplus;  // the weight of its true literals, less its bound
    double penalty;   // for each unit of weight that it lacks
    Level true_ones;  // their exclusive or, which names the only one
    bool is_clause, is_soft;
  };
  struct Facts {
    int64_t bound, cost;
    double unit;  // of its penalty
    Lit excuse;
  };

  void add_gain(Level level, double amount) {
    gains_[level] += amount;
    if (amount > 0 && gains_[level] > 0) gainful.add(level);
  }
  // Adds what the row means to the gains of its variables, under this penalty.
  void spread(Index row, double penalty);
  void shift_inequality(Index row, Level flipped, int64_t before);
  void note_violated(Index row, bool is_violated);

  std::vector<Facts> facts_;
  std::vector<Index> soft_rows_;
  Lists<Problem::Term> terms_;
  Lists<Problem::Use> uses_;
  std::vector<Row> rows_;
  Values values_;
  std::vector<double> gains_;
  int64_t cost_ = 0, highest_cost_ = 0;
};

}  // namespace pz
