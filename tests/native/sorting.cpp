// Holds sort_stably against the standard library's stable sort.
#include "base/sorting.hpp"

#include <random>
#include <string>

#include "harness.hpp"

int main() {
  constexpr unsigned kRounds = 600;
  for (unsigned seed = 0; seed < kRounds; seed++) {
    std::mt19937 random(seed);
    const unsigned keys = 1 + seed % 40;
    // A string is left empty by a move, so an item that is read twice shows.
    std::vector<std::pair<unsigned, std::string>> ours;
    for (unsigned i = 0; i < seed / 3; i++) ours.emplace_back(random() % keys, std::to_string(i));
    const auto less = [](const auto &a, const auto &b) { return a.first < b.first; };
    auto theirs = ours;
    std::stable_sort(theirs.begin(), theirs.end(), less);
    for (int pass = 0; pass < 2; pass++) {
      pz::sort_stably(ours.begin(), ours.end(), less);
      REQUIRE(ours == theirs);
    }
  }
  std::printf("sorting: %u lists\n", kRounds);
}
