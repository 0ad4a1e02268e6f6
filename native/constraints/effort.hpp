// How far the search for constraints goes. A tick is about a clause looked at.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// The longest clause in a run is that of a modulo totalizer with a selector.
constexpr size_t kLongestInRun = 6;
// A gap is a clause within a run that has only inputs. A run has so many clauses for each.
constexpr uint32_t kClausesPerGap = 4;
// A selector is looked for only in runs of at least so many clauses.
constexpr uint32_t kShortestRunWithSelector = 8;
// So many clauses are looked at to tell whether a stretch is an encoder's work.
constexpr uint32_t kGlanceForGaps = 64;
// Up to so many clauses on the inputs right beside a run are taken to be part of it.
constexpr size_t kFewBeside = 2;
// How often a clause is read at most, on average, and in how many runs of about one length.
// Each clause that turns out to be part of an encoding earns more.
constexpr uint64_t kReadingsPerClause = 8, kReadingsEarned = 16, kFreeReadings = 50'000;
// At most so many clauses are read more than twice.
constexpr uint64_t kMostRepeated = 1'000'000;
constexpr int kRunsWithinEachOther = 4;
// An encoding that takes a BDD has no more. A longer run has swallowed most of its inputs.
constexpr uint64_t kClausesPerInputPair = 8, kClausesPerInput = 100;
// So many gates on inputs of their own mark the end of the encoding that counts their outputs.
constexpr uint32_t kHelpersInARow = 3;
// An input was met one in so many parts of the run ago, or more. Its definition has few variables.
constexpr uint32_t kPartsSinceOldInput = 8, kLongestDefinition = 12;
// A run that its variables' lifetimes suggest has at least so many clauses.
constexpr uint32_t kShortestByLifetimes = 8;
// A run with fewer inputs is a clause or a gate.
constexpr size_t kFewestRunInputs = 3;
// The weights that tables show too light are raised in rounds. Where a second doesn't settle them,
// a third seldom does.
constexpr int kRaisingRounds = 3;
// An equation's BDD has about as many nodes on a level as its bound is large.
constexpr int64_t kLargestInEquation = 1 << 15;
// Planning a projection costs as much as so many recursive calls for each clause.
constexpr uint64_t kWorkPerPlannedClause = 60;

// A shorter chain is no coordinate, and a longer clause does not keep two boxes apart.
constexpr size_t kShortestAxis = 3, kMostConditions = 6;

// The clauses inside an encoding are shorter than this; one this long asks for something.
constexpr size_t kLongAlo = 5;
// Stray clauses are spread evenly, so no literal of an at-least-one (ALO) clause occurs this many
// times as often as the median one.
constexpr size_t kConditionFactor = 4;

// The variables of a window: enough for an XOR of gates, and its truth table has 16 words.
constexpr size_t kWindow = 10;
// A literal with more clauses is shared by many constraints, and would cost each window too much.
constexpr size_t kWindowOccurrences = 256;
// A clause that so many windows have held starts none of its own.
constexpr uint8_t kWindowVisits = 2;

// A literal's neighbours are limited, as their conflicts take a square matrix.
constexpr size_t kMostNeighbours = 4096;
// A literal starts cliques for its row in a grid, its column, and two more. Others come up again
// from their other literals.
constexpr size_t kCliquesPerSeed = 4;

// What a constraint earns for its stage, by its clauses or pairs: about what the next one costs.
constexpr uint64_t kTicksPerPair = 12;

// Stray clauses prop each other up, but each pass leaves about a hundredth of them.
constexpr int kLocalityPasses = 3;

// A bound on fewer literals is no trouble for a CDCL solver.
constexpr size_t kFewestInputs = 5;
// A totalizer's clause has an output of each child and one of its own.
constexpr size_t kLongestInCounter = 3;
// The encodings of pysat.card stay well within this; clauses that are no encoding soon pass it.
constexpr uint64_t kCallsPerClause = 4000;
// What planning for a clause and a recursive call cost.
constexpr uint64_t kTicksPerClause = 800, kTicksPerCall = 12;

}  // namespace pz::effort
