#include "symmetry/values.hpp"

#include <algorithm>

#include "symmetry/effort.hpp"
#include "symmetry/order.hpp"

namespace pz {
namespace {

using Columns = std::vector<std::vector<Lit>>;

// If the two swaps have just one column in common, that and all that any swaps lead to.
Columns columns_of(const Permutation &first, const Permutation &second,
                   Span<const Permutation *> swaps, Marks &taken) {
  Columns columns(1);
  taken.clear();
  for (const auto &[from, to] : first.moves()) {
    if (second(from) != from) {
      columns[0].push_back(from);
      taken.add(level_of(from));
    }
  }
  if (2 * columns[0].size() != first.moves().size()) return {};
  for (size_t next = 0; next < columns.size(); next++) {
    for (const Permutation *swap : swaps) {
      const auto leads_to_new = [&](Lit lit) { return !taken.has(level_of((*swap)(lit))); };
      if (swap->moves().size() != first.moves().size() ||
          !std::all_of(columns[next].begin(), columns[next].end(), leads_to_new))
        continue;
      std::vector<Lit> column = columns[next];
      for (Lit &lit : column) {
        lit = (*swap)(lit);
        taken.add(level_of(lit));
      }
      columns.push_back(std::move(column));
    }
  }
  return columns;
}

Columns largest_family(std::vector<const Permutation *> swaps, Level levels) {
  std::reverse(swaps.begin(), swaps.end());
  swaps.resize(std::min(swaps.size(), effort::kSwapsOfValues));
  Marks taken(levels);
  Columns best;
  const auto cells = [](const Columns &its) {
    return its.size() < effort::kFewestValues ? 0 : its.size() * its[0].size();
  };
  for (size_t a = 0; a < swaps.size(); a++) {
    for (size_t b = a + 1; b < swaps.size(); b++) {
      if (swaps[a]->moves().size() != swaps[b]->moves().size()) break;
      Columns columns = columns_of(*swaps[a], *swaps[b], swaps, taken);
      const bool is_family = cells(columns);
      if (cells(columns) > cells(best)) best = std::move(columns);
      if (is_family) break;
    }
  }
  return best;
}

}  // namespace

ValueTable find_values(const Meaning &meaning, const Generators &generators, Span<Lit> order) {
  Columns columns =
      largest_family(swaps_among(generators, meaning.literal_count()), meaning.literal_count() / 2);
  if (columns.empty()) return {};
  std::vector<uint32_t> places(meaning.literal_count() / 2);
  for (uint32_t i = 0; i < order.size(); i++) places[level_of(order[i])] = i;
  const auto is_earlier = [&](const std::vector<Lit> &a, const std::vector<Lit> &b) {
    return places[level_of(a[0])] < places[level_of(b[0])];
  };
  std::sort(columns.begin(), columns.end(), is_earlier);
  uint64_t steps_per_swap = 40 * effort::kLongestComparison;
  for (Lit lit : columns[0]) steps_per_swap += 4 * (2 + meaning.uses(lit));
  while (columns.size() * columns.size() / 2 * steps_per_swap > effort::kMostSwapSteps)
    columns.pop_back();
  if (columns.size() < effort::kFewestValues) return {};
  ValueTable rows(columns[0].size());
  for (size_t row = 0; row < rows.size(); row++) {
    const Lit flip = columns[0][row] ^ order[places[level_of(columns[0][row])]];
    for (const std::vector<Lit> &column : columns) rows[row].push_back(column[row] ^ flip);
  }
  std::sort(rows.begin(), rows.end(), is_earlier);
  return rows;
}

}  // namespace pz
