// How far the search for an argument goes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace pz::effort {

// A prime and a power of it. They cover counting in parts of up to ten.
constexpr std::pair<int32_t, int32_t> kModuli[] = {{2, 2}, {3, 9}, {5, 5}, {2, 8}, {7, 7}};
// Shortfalls that add up to less than one over this leave no refutation with factors below it.
constexpr int64_t kNearlyFeasible = 16;

// Listing, hashing and sorting it.
constexpr uint64_t kTicksPerInequality = 100;

// A variable's further constraints are the weakest, and left to the linear program.
constexpr size_t kPairsPerVariable = 4;

// A model is looked for if parity constraints have at least one in so many clauses.
constexpr size_t kParityShare = 4;
// And only if the budget allows for so many passes over the solutions.
constexpr size_t kFewestDecisions = 16;
// A fact's proof takes a BDD for each constraint in its sum.
constexpr uint64_t kTicksPerSummand = 100;

// A block's variables are in every conflict of a pigeon: at least four holes by four others.
constexpr size_t kBlockOccurrences = 16;
// 256 holes; their conflicts are already eight million clauses.
constexpr size_t kWidestBlock = 8;
// Fewer pigeons are no trouble for a CDCL solver, and a class with fewer is no hole.
constexpr size_t kFewestDemands = 3;
// If so many of the first classes are no holes, neither are the others.
constexpr size_t kPoorClasses = 4;
// Cliques tried for a class, and members in a row that must drop nothing before the rest is
// trusted.
constexpr size_t kClassTries = 3, kQuietMembers = 10;
// What a demand and a class earn, as a multiple of what they cost: enough for the next.
constexpr uint64_t kDemandFactor = 2, kClassFactor = 3;
// Blocks and products are rare enough to pay for the first class, which tests each cube many times.
constexpr uint64_t kTicksPerCube = 8000;

}  // namespace pz::effort
