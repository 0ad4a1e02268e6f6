#include "verifier/sweeps.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <unordered_set>

#include "verifier/effort.hpp"

namespace pz {
namespace {

// For each term, how many needs its layer can have.
std::vector<double> widths_of(const Linear &linear) {
  int64_t need = linear.bound, total = 0, divisor = 0, before = 0;
  for (const Term &term : linear.terms) {
    need -= std::min<int64_t>(term.factor, 0);
    total += std::abs(term.factor);
    divisor = std::gcd(divisor, term.factor);
  }
  std::vector<double> widths;
  for (const Term &term : linear.terms) {
    const int64_t range = std::min(need, total - before) - std::max<int64_t>(need - before, 1);
    const size_t nearest_end = std::min(widths.size(), linear.terms.size() - widths.size());
    widths.push_back(std::min(double(std::max<int64_t>(range, 0) / divisor + 1),
                              std::ldexp(1.0, int(std::min<size_t>(nearest_end, 60)))));
    before += std::abs(term.factor);
  }
  return widths;
}

double share_needed(const Linear &linear) {
  int64_t need = linear.bound, total = 1;
  for (const Term &term : linear.terms) {
    need -= std::min<int64_t>(term.factor, 0);
    total += std::abs(term.factor);
  }
  return double(need) / double(total);
}

template <class Key>
std::vector<uint32_t> ranked_by(const std::vector<Linear> &parts, Key key) {
  std::vector<std::pair<double, uint32_t>> keyed;
  for (uint32_t i = 0; i < parts.size(); i++) keyed.emplace_back(key(parts[i]), i);
  std::sort(keyed.begin(), keyed.end());
  std::vector<uint32_t> ranked;
  for (const auto &entry : keyed) ranked.push_back(entry.second);
  return ranked;
}

// The largest first, or one side of a grid of demands and supplies.
std::vector<std::vector<uint32_t>> rankings_of(const std::vector<Linear> &parts) {
  return {ranked_by(parts, [](const Linear &part) { return -nodes_of(part); }),
          ranked_by(parts, share_needed),
          ranked_by(parts, [](const Linear &part) { return -share_needed(part); })};
}

class SweepPlanner {
 public:
  SweepPlanner(const std::vector<Linear> &summands, Span<Level> kept, Control &control)
      : adder_(summands, 0, kept), control_(control) {}

  Sweeps by_pairs(const Summation &summation) {
    for (const auto &[a, b] : summation.additions) sweep({a, b});
    return std::move(plan_);
  }

  // All go onto the first, in as few sweeps as their overlaps allow.
  Sweeps onto_first(std::vector<uint32_t> ranked) {
    join_stars(ranked);
    std::vector<std::map<Level, uint32_t>> packs;  // by their last levels
    for (size_t i = 1; i < ranked.size(); i++) {
      const std::vector<Term> &terms = adder_.parts[ranked[i]].terms;
      const auto has_room = [&](const std::map<Level, uint32_t> &pack) {
        const auto next = pack.lower_bound(terms.front().level);
        return next == pack.end() || adder_.parts[next->second].terms[0].level > terms.back().level;
      };
      const auto pack = std::find_if(packs.begin(), packs.end(), has_room);
      (pack == packs.end() ? packs.emplace_back() : *pack)[terms.back().level] = ranked[i];
    }
    uint32_t total = ranked[0];
    while (!packs.empty()) {
      const auto pack =
          packs.size() > effort::kSweepsToCompare ? packs.begin() : lightest(packs, total);
      total = sweep(members_of(total, *pack));
      packs.erase(pack);
    }
    return std::move(plan_);
  }

 private:
  static std::vector<uint32_t> members_of(uint32_t first, const std::map<Level, uint32_t> &pack) {
    std::vector<uint32_t> members{first};
    for (const auto &entry : pack) members.push_back(entry.second);
    return members;
  }

  auto lightest(std::vector<std::map<Level, uint32_t>> &packs, uint32_t total)
      -> decltype(packs.begin()) {
    std::vector<double> sizes;
    for (const auto &pack : packs)
      sizes.push_back(nodes_of(adder_.sum_of(members_of(total, pack))));
    return packs.begin() + (std::min_element(sizes.begin(), sizes.end()) - sizes.begin());
  }

  // Binary clauses with a literal in common add up to something as narrow as each of them.
  void join_stars(std::vector<uint32_t> &ranked) {
    const auto key_of = [](const Term &term) { return 2 * term.level + (term.factor < 0); };
    const auto is_binary = [&](uint32_t part) { return adder_.parts[part].terms.size() == 2; };
    std::unordered_map<Lit, size_t> counts, places;
    for (uint32_t part : ranked) {
      for (const Term &term : is_binary(part) ? adder_.parts[part].terms : Span<Term>())
        counts[key_of(term)]++;
    }
    std::vector<uint32_t> joined;
    for (uint32_t part : ranked) {
      if (is_binary(part)) {
        const Lit a = key_of(adder_.parts[part].terms[0]), b = key_of(adder_.parts[part].terms[1]);
        const auto [entry, is_new] =
            places.try_emplace(counts[a] >= counts[b] ? a : b, joined.size());
        if (!is_new) {
          joined[entry->second] = sweep({joined[entry->second], part}, true);
          continue;
        }
      }
      joined.push_back(part);
    }
    ranked = std::move(joined);
    const auto is_void = [&](uint32_t part) { return adder_.parts[part].terms.empty(); };
    for (size_t i = ranked.size(); i-- > 1;) {
      if (is_void(ranked[i])) {
        ranked[0] = sweep({ranked[0], ranked[i]});
        ranked.erase(ranked.begin() + long(i));
      }
    }
  }

  std::vector<double> widths(uint32_t part) const {
    const Linear &linear = adder_.parts[part];
    return stars_.count(part) ? std::vector<double>(linear.terms.size(), 2) : widths_of(linear);
  }

  uint32_t sweep(std::vector<uint32_t> members, bool is_star = false) {
    control_.check();
    const std::vector<Term> &own = adder_.parts[members[0]].terms;
    const std::vector<double> wide = widths(members[0]);
    size_t at = 0;
    for (size_t i = 1; i < members.size(); i++) {
      const std::vector<double> narrow = widths(members[i]);
      for (size_t j = 0; j < narrow.size(); j++) {
        const Level level = adder_.parts[members[i]].terms[j].level;
        const double pairs = j ? 1 + narrow[j] : 1;
        for (; at < own.size() && own[at].level < level; at++) plan_.cost += wide[at] * pairs;
        plan_.cost += (at < own.size() ? wide[at] : 1) * pairs;
        at += at < own.size() && own[at].level == level;
      }
    }
    const uint32_t total = uint32_t(adder_.parts.size());
    adder_.add(members);
    for (uint32_t member : members) adder_.forget(member);
    if (is_star) stars_.insert(total);
    const std::vector<double> made = widths(total);
    plan_.cost += std::accumulate(made.begin(), made.end(), 0.0);
    plan_.parts.push_back(std::move(members));
    return total;
  }

  Adder adder_;
  Control &control_;
  Sweeps plan_;
  std::unordered_set<uint32_t> stars_;
};

}  // namespace

double nodes_of(const Linear &linear) {
  const std::vector<double> widths = widths_of(linear);
  return std::accumulate(widths.begin(), widths.end(), 0.0);
}

Sweeps plan_sweeps(const std::vector<Linear> &summands, Span<Level> kept, Control &control) {
  Sweeps best =
      SweepPlanner(summands, kept, control).by_pairs(plan_summation(summands, 0, control));
  for (std::vector<uint32_t> &ranked : rankings_of(summands)) {
    Sweeps other = SweepPlanner(summands, kept, control).onto_first(std::move(ranked));
    if (other.cost < best.cost) best = std::move(other);
  }
  return best;
}

// First the terms of as many summands as share no variable, and then the rest.
std::vector<std::vector<Level>> likely_orders(const std::vector<Linear> &summands,
                                              Control &control) {
  std::vector<std::vector<Level>> orders;
  for (const std::vector<uint32_t> &ranked : rankings_of(summands)) {
    std::vector<Level> &order = orders.emplace_back();
    std::unordered_set<Level> placed;
    for (bool may_overlap : {false, true}) {
      for (uint32_t part : ranked) {
        const std::vector<Term> &terms = summands[part].terms;
        const auto is_placed = [&](const Term &term) { return placed.count(term.level); };
        if (!may_overlap && std::any_of(terms.begin(), terms.end(), is_placed)) continue;
        for (const Term &term : terms) {
          if (placed.insert(term.level).second) order.push_back(term.level);
        }
      }
    }
  }
  std::vector<Linear> sorted = summands;
  for (Linear &linear : sorted) linear.sort();
  orders.push_back(plan_summation(sorted, 0, control).order);
  return orders;
}

}  // namespace pz
