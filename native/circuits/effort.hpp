// What counts as a circuit, and how much work its cheap methods get.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// A circuit has a directed gate for so many variables. Parity and exactly-one constraints define
// each of their variables, and other plans suit them better.
constexpr size_t kVariablesPerGate = 8;
// A circuit among many other clauses has at least this many, and this depth. Chance makes no such.
constexpr size_t kFewGates = 32, kShallow = 6;
// Watches visited in probing the constraints, for each literal of the formula.
constexpr uint64_t kConstraintProbeTicks = 20;

// Inputs that vary within a block of rows. 256 bytes a signal keep the live ones in the L1 cache.
constexpr size_t kBlockInputs = 11;
// Operations on a block that take as long as a recursive call, in which budgets are given.
constexpr uint64_t kOperationsPerWork = 8;
// Operations spent on random inputs, about a millisecond. They expose most faults of a circuit.
constexpr uint64_t kRandomOperations = 1 << 16;
// A table over more inputs takes hours.
constexpr size_t kMaxTableInputs = 40;
// Sets of inputs that are tried alone. One that has a solution costs a pass over the circuit.
constexpr size_t kCores = 6;
// A table that the budget can't finish gets this part of it, as a model may come early.
constexpr uint64_t kHopefulShare = 64;

}  // namespace pz::effort
