// How branch and cut spends its time.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// What a linear program's values may be off by, and what a cut must be violated by to pay.
constexpr double kTolerance = 1e-6, kLeastViolation = 0.05;
// Between two looks at the limits, if no linear program is asked for. A tick is a literal looked
// at.
constexpr uint64_t kTicksPerJob = 1'000'000;

// With more clauses the program gets only those that a solution violates, so many at a time.
constexpr size_t kEagerClauses = 1000, kViolatedAtOnce = 200;
// An objective has this many times the literals of a typical inequality, or unequal weights.
constexpr size_t kObjectiveLength = 2;

// Rounds of cuts, those in a row that may gain less than this part of the room, and cuts in each.
constexpr int kCutRounds = 30, kIdleCutRounds = 2;
constexpr double kCutGain = 0.02;
constexpr size_t kCutsPerRound = 100;
// For each kind in a round.
constexpr uint64_t kCutTicks = 10'000'000;
// A clique's check is quadratic.
constexpr size_t kLargestClique = 200;

// Trial branches at a node, on variables whose effect on the objective is not yet known.
constexpr int kTrialBranches = 8;
// Decisions without a linear program after one has failed.
constexpr int kBlindDecisions = 50;
// Conflicts before the first restart. The first branches were chosen with little to go by.
constexpr uint64_t kFirstRestart = 100, kRestartGrowth = 8;
// Every clause is looked at whenever one of its literals turns false, so few are kept.
constexpr size_t kLearnedClauses = 4000;
constexpr double kActivityGrowth = 1.05;

// Each small multiple of the factors is tried, and beyond that ever fewer.
constexpr double kScaleGrowth = 1.1, kLargestSmallScale = 1e5;
// A leaf's proof grows with its factors. Below this the leaves multiply faster than they shrink.
constexpr double kLargestFrugalScale = 32;

}  // namespace pz::effort
