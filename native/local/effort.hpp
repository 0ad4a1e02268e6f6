// How much work local elimination gets. A tick is a watch or an occurrence visited.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// Of substitution, probing and elimination; a further round seldom finds anything.
constexpr int kRounds = 3;
// Merging gates again can pay where the first pass mistook the direction of some, but only after a
// pass that has taken out one variable in so many.
constexpr int kMergePasses = 3;
constexpr size_t kLevelsPerMerge = 20;
// Pairs of clauses beyond which a bounded step is not even estimated, as that is quadratic.
constexpr size_t kMaxPairs = 10000;
// A bounded step makes no longer clause, which would be of little use to a CDCL solver.
constexpr size_t kLongClause = 100;
// Nor does it touch one this long: each of its variables would pay for its length.
constexpr size_t kLongParent = 1000;
// For one bounded distribution. One that takes more has too many resolvents anyway.
constexpr uint64_t kStepWork = 100000;
// Ticks for each literal. Pruning gets far more, as it decides the size of a projection.
constexpr uint64_t kProbeTicks = 3, kVivifyTicks = 10, kPruneTicks = 2000;
// Each failed literal earns probing more ticks, as one tends to lead to the next, up to this many
// times what it had.
constexpr uint64_t kTicksPerUnit = 25000, kProbeBonus = 20;
// Pruning too often takes away the propagations that show resolvents to be redundant.
constexpr uint64_t kStepsPerPruning = 8;
// A watch is that much cheaper than a recursive call, in which budgets are given.
constexpr uint64_t kTicksPerWork = 16;
// Fewer resolvents are not worth a propagator of their own.
constexpr size_t kWorthSifting = 32;

// Subsumption skips a longer list, which would make a step cost what the formula does.
constexpr size_t kLongList = 2000;
// Dead entries that a list may keep beyond its live ones, so that short lists aren't swept each
// time.
constexpr size_t kSlack = 8;

// Clauses tried as the start of a gate's truth table, and the most that its variable may have:
// each seed passes over them all.
constexpr size_t kTableSeeds = 6, kTableClauses = 64;

}  // namespace pz::effort
