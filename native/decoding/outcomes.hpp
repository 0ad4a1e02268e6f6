// All assignments to a few clauses as a layered graph, for the extremes of any linear function.
#pragma once

#include <map>
#include <optional>

#include "formula/constraint.hpp"

namespace pz {

// The factor of each variable that has one.
using Factors = std::map<Level, int64_t>;

class Outcomes {
 public:
  struct Range {
    int64_t lowest = INT64_MAX / 4, highest = INT64_MIN / 4;

    bool is_empty() const { return lowest > highest; }
  };
  // An assignment that falsifies a definition is neither accepted nor rejected.
  struct Clause {
    std::vector<Lit> literals;
    bool is_definition;
  };

  // The order has every variable of the clauses and of the functions. Nothing if it is too wide.
  static std::optional<Outcomes> of(const std::vector<Clause> &clauses, std::vector<Level> order,
                                    Control &control);

  Range range(const Factors &factors, bool of_rejected) const;
  // The values of one that is accepted. There must be some.
  Factors sample(Dice &dice) const;
  // True also if that is too hard to tell.
  bool rejects_within(const Factors &factors, Range values) const;

  size_t size() const { return states_.size(); }

 private:
  static constexpr uint32_t kNowhere = UINT32_MAX;

  struct State {
    uint32_t layer, next[2] = {kNowhere, kNowhere};
    bool is_rejected = false;
  };

  std::vector<int64_t> by_layer(const Factors &factors) const;
  std::vector<Range> ranges(Span<int64_t> factors, bool of_rejected) const;

  std::vector<Level> order_;
  std::vector<State> states_;  // layer by layer
};

}  // namespace pz
