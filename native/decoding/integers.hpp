// The integers of a formula, and the variables that are functions of just one, such as its digits.
//
// Both the recovery of constraints and the verifier use this, so an answer without a proof rests on
// it.
#pragma once

#include <bitset>

#include "propagation/prober.hpp"

namespace pz {

class Integers {
 public:
  static constexpr size_t kMostValues = 256;
  static constexpr uint32_t kNone = UINT32_MAX;
  using Values = std::bitset<kMostValues>;

  // Its values are counted from 0. In the order encoding a value is the number of true literals,
  // which are the last ones. In the direct encoding it is the place of the only true one.
  struct Integer {
    std::vector<Lit> literals;
    bool is_direct;
    std::vector<Index> grounds;  // the clauses from which this and its functions follow

    size_t values() const { return literals.size() + !is_direct; }
  };
  // In each model the variable is true just if the integer has one of these values.
  struct Function {
    uint32_t integer = kNone;
    Values values;
  };

  Integers(const Formula &formula, Level levels, Prober &prober, Control &control);

  const std::vector<Integer> &all() const { return integers_; }
  const Function &function(Level level) const { return functions_[level]; }
  // The clauses in which the variable is the highest. An encoder defines it by those.
  Span<Index> owned(Level level) const { return owned_[level]; }

 private:
  void add(Integer integer);
  void try_exactly_one(Index clause, Prober &prober);
  bool try_function(Level level);

  const Formula &formula_;
  Reservation account_;
  const Lists<Index> owned_;
  std::vector<Integer> integers_;
  std::vector<Function> functions_;
};

}  // namespace pz
