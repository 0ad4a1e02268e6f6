// Reads from the BDD of some clauses how many of their inputs can be true together.
#pragma once

#include <optional>

#include "constraints/survey.hpp"

namespace pz {

struct Reading {
  std::vector<Lit> inputs;  // in an order that follows the encoding
  int32_t most;
};

// For random choices of so many inputs that the clauses allow, if there are any.
struct Wish {
  size_t size;
  Dice &dice;
  std::vector<std::vector<Lit>> examples;
};

// Nothing if the BDD is out of reach.
std::optional<Reading> read_bound(Survey &survey, Span<Index> clauses, Span<Lit> inputs,
                                  Wish *wish);

// Adds the constraint, unless it is no more than a clause.
void accept(Survey &survey, const Reading &reading, const std::vector<Index> &clauses);

// Ticks for one likely encoding. What it uses stays free if it turns out to be one.
class Loan {
 public:
  Loan(Survey &survey, size_t inputs);
  Loan(const Loan &) = delete;
  ~Loan();

 private:
  Survey &survey_;
  const uint64_t left_, ticks_;
  const size_t found_;
};

}  // namespace pz
