// Gaussian elimination on sparse equations, modulo a prime or a power of one.
#pragma once

#include <queue>

#include "constraints/survey.hpp"
#include "verifier/argument.hpp"

namespace pz {

class Gauss {
 public:
  struct Entry {
    Level variable;
    int32_t factor;
  };
  struct Row {
    std::vector<Entry> entries;  // by rising variable
    int32_t bound;
  };
  struct Pivot {
    Level variable;
    uint32_t row;  // its other variables are free, or later pivots
  };

  Gauss(const Constraints &equations, int32_t prime, int32_t modulus, Survey &survey);

  // A sum of the equations that says 0 = 1, if there is one and the time suffices.
  std::optional<Argument> eliminate();

  // The rest is for modulus 2, once eliminate has found nothing.
  bool is_complete() const { return is_complete_; }
  const std::vector<Pivot> &pivots() const { return pivots_; }
  const Row &row(uint32_t i) const { return rows_[i]; }
  // A sum with just these variables, if there is one.
  std::optional<Sum> sum_for(Span<Level> variables);

 private:
  struct Addition {
    uint32_t target, source;
    int32_t factor;
  };

  void enqueue(Level variable);
  uint32_t choose_row(Level variable, int32_t unit);
  void add_to(uint32_t target, uint32_t source, Level variable);
  int32_t factor_in(const Row &row, Level variable) const;
  int32_t refuting_factor(const Row &row) const;
  Sum unwind(std::vector<int32_t> factors);
  Argument refutation(uint32_t row);

  const Constraints &equations_;
  const int32_t prime_, modulus_;
  Survey &survey_;
  Reservation account_;
  size_t bytes_ = 0;
  std::vector<Row> rows_;
  std::vector<bool> is_pivot_;
  std::vector<std::vector<uint32_t>> holders_;  // by variable; some may have lost it
  std::vector<uint32_t> counts_;                // of the rows that hold it and are no pivot
  std::priority_queue<std::pair<uint32_t, Level>, std::vector<std::pair<uint32_t, Level>>,
                      std::greater<>>
      queue_;
  std::vector<Addition> additions_;
  std::vector<Pivot> pivots_;
  std::vector<Entry> scratch_;
  bool is_complete_ = false;
};

}  // namespace pz
