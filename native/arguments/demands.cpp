// Where cubes come from: the parts of wide clauses that recur most.
#include <algorithm>

#include "arguments/cubes.hpp"
#include "arguments/effort.hpp"
#include "constraints/effort.hpp"

namespace pz {
namespace {

class Tally {
 public:
  explicit Tally(size_t size) : counts_(size) {}

  void add(uint32_t item, uint64_t count) {
    if (!counts_[item]) items.push_back(item);
    counts_[item] += count;
  }
  uint64_t operator[](uint32_t item) const { return counts_[item]; }
  void clear() {
    for (uint32_t item : items) counts_[item] = 0;
    items.clear();
  }

  std::vector<uint32_t> items;

 private:
  std::vector<uint64_t> counts_;
};

class Products {
 public:
  explicit Products(Survey &survey)
      : survey_(survey),
        prober_(survey.prober),
        is_alo_(survey.formula.size()),
        near_(survey.literal_count()),
        far_(survey.literal_count()),
        tried_(survey.formula.size()) {
    for (Index alo : survey.alo_clauses()) is_alo_[alo] = true;
  }

  Demand multiplied(Index alo) {
    Demand demand;
    size_t alone = 0;
    for (Lit lit : survey_.formula[alo]) {
      const size_t before = prober_.trail().size();
      const uint64_t start = prober_.ticks;
      const bool holds = prober_.assume(lit);
      const Index other = holds ? partner(before, alo) : kNoIndex;
      if (other == kNoIndex) demand.push_back({lit});
      for (Lit second : other == kNoIndex ? Span<Lit>() : survey_.formula[other]) {
        if (prober_.value(second) == 0) demand.push_back({lit, second});
      }
      prober_.reset();
      if (other != kNoIndex) survey_.earn(survey_.prober.ticks - start);
      if ((holds && other == kNoIndex && ++alone > 1) || !survey_.has_time()) return {};
    }
    return demand.size() > survey_.formula[alo].size() ? demand : Demand();
  }

 private:
  // Counts the open literals of the clauses that have lit, by the weight.
  void tally(Lit lit, uint64_t weight, Tally &into) {
    for (Index index : survey_.occurrences(lit)) {
      const Span<Lit> clause = survey_.formula[index];
      survey_.spend(is_alo_[index] ? 1 : 2 * clause.size());
      if (is_alo_[index] || std::any_of(clause.begin(), clause.end(),
                                        [&](Lit other) { return prober_.value(other) > 0; }))
        continue;
      for (Lit other : clause) {
        if (other != lit && !prober_.value(other)) into.add(other, weight);
      }
    }
  }

  // The ALO clause whose literals most often stand beside what was just assumed: in clauses or,
  // counted without being made, in their resolvents.
  Index partner(size_t assumed_from, Index own) {
    near_.clear();
    far_.clear();
    for (size_t i = assumed_from; i < prober_.trail().size(); i++)
      tally(negated(prober_.trail()[i]), 1, near_);
    if (const Index alo = standing_out(near_, own); alo != kNoIndex) return alo;
    for (size_t i = 0; i < near_.items.size() && survey_.has_time(); i++)
      tally(negated(near_.items[i]), near_[near_.items[i]], far_);
    return standing_out(far_, own);
  }

  Index standing_out(const Tally &tally, Index own) {
    Index best = kNoIndex;
    uint64_t highest = 0, second = 0;
    tried_.clear();
    for (Lit lit : tally.items) {
      const Index alo = survey_.home(negated(lit));
      if (alo == kNoIndex || alo == own || !is_alo_[alo] || !tried_.add(alo)) continue;
      uint64_t least = UINT64_MAX;
      survey_.spend(survey_.formula[alo].size());
      for (Lit member : survey_.formula[alo]) {
        if (prober_.value(member) >= 0) least = std::min(least, tally[negated(member)]);
      }
      second = std::max(second, std::min(least, highest));
      if (least > highest) {
        highest = least;
        best = alo;
      }
    }
    return highest > 2 * std::max<uint64_t>(second, 1) ? best : kNoIndex;
  }

  Survey &survey_;
  Prober &prober_;
  std::vector<bool> is_alo_;
  Tally near_, far_;
  Marks tried_;
};

}  // namespace

Demands blocks_of(Survey &survey) {
  Demands demands;
  Tally beside(survey.numbering.size());
  std::vector<bool> is_taken(survey.numbering.size());
  for (Level variable = 0; variable < is_taken.size(); variable++) {
    const Lit lit = positive(variable);
    const size_t count = survey.occurrences(lit).size() + survey.occurrences(negated(lit)).size();
    if (is_taken[variable] || count < effort::kBlockOccurrences || survey.home_size(lit) < 4)
      continue;
    if (!survey.has_time()) break;
    const uint64_t before = survey.prober.ticks;
    beside.clear();
    for (Lit side : {lit, negated(lit)}) {
      for (Index index : survey.occurrences(side)) {
        const Span<Lit> clause = survey.formula[index];
        survey.spend(1 + clause.size());
        for (Lit other : clause.size() < 4 ? Span<Lit>() : clause) beside.add(level_of(other), 1);
      }
    }
    std::vector<Level> block;
    std::copy_if(
        beside.items.begin(), beside.items.end(), std::back_inserter(block),
        [&](Level other) { return !is_taken[other] && 3 * beside[other] > 2 * beside[variable]; });
    if (2 * beside[variable] < count || block.size() < 2 || block.size() > effort::kWidestBlock)
      continue;
    Demand &demand = demands.emplace_back(size_t{1} << block.size());
    for (size_t signs = 0; signs < demand.size(); signs++) {
      for (size_t i = 0; i < block.size(); i++)
        demand[signs].push_back(positive(block[i]) + (signs >> (block.size() - 1 - i) & 1));
    }
    survey.spend(16 * demand.size());
    survey.earn(effort::kDemandFactor * (survey.prober.ticks - before));
    for (Level member : block) is_taken[member] = true;
  }
  return demands;
}

std::vector<bool> beside_blocks(const Demands &blocks, const Survey &survey) {
  std::vector<uint32_t> block_of(survey.numbering.size(), kNoIndex);
  for (uint32_t i = 0; i < blocks.size(); i++) {
    for (Lit lit : blocks[i][0]) block_of[level_of(lit)] = i;
  }
  std::vector<bool> is_beside(survey.formula.size());
  std::vector<uint32_t> met;
  for (Index i = 0; i < is_beside.size(); i++) {
    met.clear();
    for (Lit lit : survey.formula[i]) met.push_back(block_of[level_of(lit)]);
    if (met.empty()) continue;
    const auto [first, last] = std::minmax_element(met.begin(), met.end());
    const auto share = [&](uint32_t block) {
      return size_t(std::count(met.begin(), met.end(), block));
    };
    const auto has_most = [&](uint32_t block) {
      return 2 * share(block) > blocks[block][0].size();
    };
    is_beside[i] =
        *last == kNoIndex || (*first != *last && !(share(*first) + share(*last) == met.size() &&
                                                   has_most(*first) && has_most(*last)));
  }
  return is_beside;
}

Demands products_of(Survey &survey) {
  Demands demands;
  Products products(survey);
  for (Index alo : survey.alo_clauses()) {
    if (!survey.has_time()) break;
    const uint64_t before = survey.prober.ticks;
    Demand demand = products.multiplied(alo);
    if (demand.empty()) continue;
    survey.earn(effort::kDemandFactor * (survey.prober.ticks - before));
    demands.push_back(std::move(demand));
  }
  return demands;
}

Demands alos_of(Survey &survey) {
  Demands demands;
  for (Index alo : survey.alo_clauses()) {
    if (survey.formula[alo].size() < effort::kLongAlo) break;
    Demand &demand = demands.emplace_back();
    for (Lit lit : survey.formula[alo]) demand.push_back({lit});
  }
  return demands;
}

}  // namespace pz
