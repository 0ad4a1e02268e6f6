// A strict checker for LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp 2017), as text
// or binary. It shares no code with the solver, so that a fault there can't hide itself here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

namespace lrat {

struct Clauses {
  const int32_t *literals, *sizes;
  size_t count;
};

struct Verdict {
  bool verified;
  int64_t steps;    // clauses added
  int64_t failing;  // the number of the clause that fails, or 0
  std::string reason;
};

// Clauses that are to follow from the formula. RAT keeps only satisfiability, so with a target its
// pivots must lie above the formula's variables.
struct Target {
  Clauses clauses;
  int64_t variables;
};

using Watch = std::function<void(size_t)>;

// Checks that the proof in file derives the empty clause or, given a target, ends with each of its
// clauses present. watch is called now and then with the bytes in use, and may throw. A file that
// can't be read throws std::system_error.
Verdict check(const Clauses &formula, int file, const Target *target, const Watch &watch);

}  // namespace lrat
