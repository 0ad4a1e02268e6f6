#include "symmetry/leaders.hpp"

#include <algorithm>

#include "symmetry/effort.hpp"
#include "symmetry/orbits.hpp"

namespace pz {
namespace {

class LeaderWriter {
 public:
  LeaderWriter(const Meaning &meaning, Span<Lit> order)
      : result{{}, meaning.literal_count() / 2},
        order_(order),
        places_(result.levels),
        most_(effort::kFewOrderings + meaning.length() / effort::kLiteralsPerOrdering) {
    for (uint32_t i = 0; i < order.size(); i++) places_[level_of(order[i])] = i;
  }

  bool has_room() const { return result.clauses.size() < most_; }

  std::vector<uint32_t> moved_places(const Permutation &permutation) const {
    std::vector<uint32_t> all;
    for (const auto &move : permutation.moves()) all.push_back(places_[level_of(move.first)]);
    std::sort(all.begin(), all.end());
    return all;
  }

  // A fresh variable is true if all places so far are equal.
  void compare(const Permutation &permutation, size_t length) {
    std::vector<std::pair<Lit, Lit>> pairs;
    for (uint32_t place : moved_places(permutation)) {
      const Lit lit = order_[place], image = permutation(lit);
      if (places_[level_of(image)] < place && permutation(image) == lit) continue;
      pairs.emplace_back(lit, image);
      if (pairs.size() == length || image == negated(lit)) break;
    }
    std::optional<Lit> is_equal;
    const auto add = [&](std::vector<Lit> clause) {
      if (is_equal) clause.push_back(negated(*is_equal));
      normalise(clause);
      result.clauses.push_back(std::move(clause));
    };
    for (size_t i = 0; i < pairs.size(); i++) {
      const auto [lit, image] = pairs[i];
      add({lit, negated(image)});
      if (i + 1 == pairs.size()) break;
      const Lit stays_equal = positive(result.levels++);
      add({lit, stays_equal});
      add({negated(image), stays_equal});
      is_equal = stays_equal;
    }
  }

  // What the permutations that leave all earlier places alone map a literal to is no larger.
  void compare_orbits(const std::vector<Permutation> &permutations) {
    std::vector<std::pair<uint32_t, const Permutation *>> by_first;
    for (const Permutation &each : permutations)
      by_first.emplace_back(moved_places(each)[0], &each);
    std::sort(by_first.rbegin(), by_first.rend());
    Orbits orbits(Lit(2 * places_.size()));
    for (size_t i = 0; i < by_first.size(); i++) {
      orbits.add(*by_first[i].second);
      if (i + 1 < by_first.size() && by_first[i + 1].first == by_first[i].first) continue;
      const Lit lit = order_[by_first[i].first];
      if (orbits.leader(lit) == orbits.leader(negated(lit))) {
        result.clauses.push_back({lit});
        continue;
      }
      for (Lit other = orbits.next(lit); other != lit && has_room(); other = orbits.next(other))
        result.clauses.push_back({lit, negated(other)});
    }
  }

  Leaders result;

 private:
  const Span<Lit> order_;
  std::vector<uint32_t> places_;  // by variable
  const size_t most_;
};

}  // namespace

Leaders keep_leaders(const Meaning &meaning, const Generators &generators, Span<Lit> order,
                     Control &control) {
  LeaderWriter writer(meaning, order);
  for (const Permutation &permutation : generators.permutations) {
    control.check();
    writer.compare(permutation, writer.has_room() ? effort::kLongestComparison : 1);
  }
  writer.compare_orbits(generators.permutations);
  return std::move(writer.result);
}

std::vector<std::vector<Lit>> single_choices(const Meaning &meaning,
                                             const std::vector<bool> &is_frozen) {
  const auto is_in_one_choice = [&](Lit lit) {
    const Span<Index> all = meaning.occurrences(lit);
    return all.size() == 1 && meaning[all[0]].is_clause() && meaning[all[0]].literals.size() > 2;
  };
  const auto is_free = [&](Lit lit) {
    return is_in_one_choice(lit) && !is_in_one_choice(negated(lit)) && !is_frozen[level_of(lit)];
  };
  std::vector<std::vector<Lit>> pairs;
  for (Index i = 0; i < meaning.size(); i++) {
    const Span<Lit> its = meaning[i].literals;
    if (its.size() > effort::kLongestClique || !std::all_of(its.begin(), its.end(), is_free))
      continue;
    for (size_t a = 0; a < its.size(); a++) {
      for (size_t b = a + 1; b < its.size(); b++) {
        std::vector<Lit> pair{negated(its[a]), negated(its[b])};
        if (meaning.find_clause(pair) == kNoIndex) pairs.push_back(std::move(pair));
      }
    }
    if (pairs.size() > effort::kFewOrderings + meaning.size()) return {};
  }
  return pairs;
}

}  // namespace pz
