// How the searches for cheap models spend their time.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// The best of so many gainful flips is made. Looking at all would be slower and less varied.
constexpr size_t kSampledFlips = 30;
// A smaller gain is an error of rounding.
constexpr double kLeastGain = 1e-7;
// At one in so many local minima the flip is random.
constexpr size_t kMinimaPerRandomFlip = 200;
// An episode ends after so many ticks without progress, and so many for each tick that starting it
// has taken. Each round of styles gets more.
constexpr double kFirstPatience = 4e6, kPatiencePerStart = 20, kPatienceGrowth = 1.5;
// Raising the penalties of all soft rows takes a pass, so it waits until it adds this part.
constexpr double kLeastCommonRaise = 0.002;

// How an episode changes its penalties at a local minimum. Violated hard rows always gain 1.
struct Style {
  double first_soft;     // the penalty of an average soft row at the start
  double violated_soft;  // what each of those that are violated gains
  double all_soft;       // what all soft rows gain, if no hard one is violated
  // Unless this is 0, what a violated row has gained is taken back after so many minima.
  uint64_t soft_memory, hard_memory;
};

constexpr Style kStyles[] = {{0.1, 0.1, 0.1, 30, 0}, {0.3, 0, 0, 0, 30},     {0, 1, 0, 0, 0},
                             {1, 0, 2, 0, 0},        {0.3, 0.02, 0, 300, 0}, {0, 0, 0.3, 0, 0}};

// A neighbourhood grows by at most so many variables from one row.
constexpr size_t kMostFromRow = 40;

}  // namespace pz::effort
