#include "arguments/summation.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <queue>
#include <tuple>

#include "arguments/effort.hpp"

namespace pz {
namespace {

int64_t reduced(int64_t value, int64_t modulus) {
  return modulus ? (value % modulus + modulus) % modulus : value;
}

std::vector<Term> added(const std::vector<Term> &a, const std::vector<Term> &b, int64_t modulus) {
  std::vector<Term> terms;
  for (auto x = a.begin(), y = b.begin(); x != a.end() || y != b.end();) {
    const Level level =
        std::min(x == a.end() ? kNoLevel : x->level, y == b.end() ? kNoLevel : y->level);
    int64_t factor = x != a.end() && x->level == level ? x++->factor : 0;
    factor = reduced(factor + (y != b.end() && y->level == level ? y++->factor : 0), modulus);
    if (factor) terms.push_back({level, factor});
  }
  return terms;
}

// How many nodes a level of its BDD has, at most.
double width_of(const Linear &linear, int64_t modulus) {
  int64_t lowest = 0, highest = 0, divisor = 0;
  for (const Term &term : linear.terms)
    (term.factor < 0 ? lowest : highest) += term.factor, divisor = std::gcd(divisor, term.factor);
  if (modulus || !divisor) return double(std::max<int64_t>(modulus, 1));
  return double(
      std::max<int64_t>(1, std::min(linear.bound - lowest, highest - linear.bound) / divisor + 1));
}

class Planner {
 public:
  Planner(const Argument &argument, const Sum &sum, Control &control)
      : modulus_(argument.modulus), control_(control) {
    for (const Summand &summand : sum)
      summands_.push_back(
          linear_of(argument.constraints[summand.constraint], summand.factor, modulus_));
  }

  // Always the two parts whose sum is shortest. Variables that go early come on top, so that an
  // addition leaves the lower part of a BDD as it is.
  Summation by_cancelling() {
    Adder adder(summands_, modulus_);
    std::unordered_map<Level, std::vector<uint32_t>> holders;
    std::priority_queue<std::tuple<size_t, uint32_t, uint32_t>,
                        std::vector<std::tuple<size_t, uint32_t, uint32_t>>, std::greater<>>
        queue;
    std::vector<bool> is_spent(2 * summands_.size());
    const auto offer = [&](uint32_t part) {
      control_.check();
      std::map<uint32_t, size_t> shared;
      for (const Term &term : adder.parts[part].terms) {
        std::vector<uint32_t> &others = holders[term.level];
        others.erase(std::remove_if(others.begin(), others.end(),
                                    [&](uint32_t other) { return is_spent[other]; }),
                     others.end());
        for (size_t i = others.size();
             i-- > 0 && others.size() - i <= effort::kPartnersPerVariable;)
          shared[others[i]]++;
        others.push_back(part);
      }
      for (const auto &[other, count] : shared)
        queue.emplace(adder.parts[part].terms.size() + adder.parts[other].terms.size() - 2 * count,
                      part, other);
    };
    for (uint32_t part = 0; part < summands_.size(); part++) offer(part);
    Summation plan;
    for (uint32_t oldest = 0; plan.additions.size() + 1 < summands_.size();) {
      uint32_t a, b;
      if (queue.empty()) {
        while (is_spent[oldest]) oldest++;
        a = oldest, b = uint32_t(adder.parts.size() - 1);
      } else {
        std::tie(std::ignore, a, b) = queue.top();
        queue.pop();
        if (is_spent[a] || is_spent[b]) continue;
      }
      is_spent[a] = is_spent[b] = true;
      for (uint32_t part : {a, b}) {
        for (const Term &term : adder.parts[part].terms)
          last_seen_[term.level] = plan.additions.size();
      }
      add(adder, plan, a, b);
      offer(uint32_t(adder.parts.size() - 1));
    }
    for (const auto &[level, time] : last_seen_) plan.order.push_back(level);
    std::stable_sort(plan.order.begin(), plan.order.end(),
                     [&](Level a, Level b) { return last_seen_[a] < last_seen_[b]; });
    return plan;
  }

  // First as many summands as share no variable, each on top of those before, and then the rest.
  // In a grid of jobs and machines this keeps the bound low, where cancelling would make it high.
  Summation by_sides(bool low_bounds_first) {
    std::vector<uint32_t> parts(summands_.size()), later;
    std::iota(parts.begin(), parts.end(), 0);
    const auto need = [&](uint32_t part) {
      int64_t lowest = 0, span = 1;
      for (const Term &term : summands_[part].terms)
        lowest += std::min<int64_t>(term.factor, 0), span += std::abs(term.factor);
      return double(summands_[part].bound - lowest) / double(span) * (low_bounds_first ? 1 : -1);
    };
    std::stable_sort(parts.begin(), parts.end(),
                     [&](uint32_t a, uint32_t b) { return need(a) < need(b); });
    Summation plan;
    std::unordered_map<Level, bool> is_placed;
    std::vector<uint32_t> sequence;
    for (uint32_t part : parts) {
      const std::vector<Term> &terms = summands_[part].terms;
      const bool overlaps = std::any_of(terms.begin(), terms.end(),
                                        [&](const Term &term) { return is_placed[term.level]; });
      (overlaps ? later : sequence).push_back(part);
      for (const Term &term : overlaps ? Span<Term>() : Span<Term>(terms))
        is_placed[term.level] = true, plan.order.push_back(term.level);
    }
    std::reverse(plan.order.begin(), plan.order.end());
    const size_t disjoint = sequence.size();
    sequence.insert(sequence.end(), later.begin(), later.end());
    Adder adder(summands_, modulus_);
    for (size_t i = 1; i < sequence.size(); i++) {
      control_.check();
      const double before = plan.cost;
      add(adder, plan, i == 1 ? sequence[0] : uint32_t(adder.parts.size() - 1), sequence[i]);
      if (i < disjoint) plan.cost = before + (plan.cost - before) / double(i);
    }
    return plan;
  }

 private:
  void add(Adder &adder, Summation &plan, uint32_t a, uint32_t b) {
    const double levels = double(adder.parts[a].terms.size() + adder.parts[b].terms.size());
    plan.cost += levels * width_of(adder.parts[a], modulus_) * width_of(adder.parts[b], modulus_);
    plan.additions.emplace_back(a, b);
    adder.add(a, b);
    adder.forget(a);
    adder.forget(b);
  }

  const int64_t modulus_;
  Control &control_;
  std::vector<Linear> summands_;
  std::map<Level, size_t> last_seen_;
};

}  // namespace

Linear linear_of(const Constraint &constraint, int64_t factor, int64_t modulus) {
  Linear linear{{}, constraint.bound * factor};
  for (Lit lit : constraint.literals) {
    if (const int64_t own = reduced(is_negative(lit) ? -factor : factor, modulus))
      linear.terms.push_back({level_of(lit), own});
    if (is_negative(lit)) linear.bound -= factor;
  }
  linear.bound = reduced(linear.bound, modulus);
  std::sort(linear.terms.begin(), linear.terms.end(),
            [](const Term &a, const Term &b) { return a.level < b.level; });
  return linear;
}

Linear total_of(const Argument &argument, const Sum &sum) {
  std::map<Level, int64_t> factors;
  Linear total;
  for (const Summand &summand : sum) {
    const Linear linear =
        linear_of(argument.constraints[summand.constraint], summand.factor, argument.modulus);
    for (const Term &term : linear.terms) factors[term.level] += term.factor;
    total.bound = reduced(total.bound + linear.bound, argument.modulus);
  }
  for (const auto &[level, factor] : factors) {
    if (const int64_t left = reduced(factor, argument.modulus))
      total.terms.push_back({level, left});
  }
  return total;
}

bool is_false(const Linear &linear, int64_t modulus) {
  if (modulus) return linear.terms.empty() && linear.bound;
  int64_t highest = 0;
  for (const Term &term : linear.terms) highest += std::max<int64_t>(term.factor, 0);
  return highest < linear.bound;
}

Summation plan_summation(const Argument &argument, const Sum &sum, Control &control) {
  Planner planner(argument, sum, control);
  Summation best = planner.by_cancelling();
  for (bool low_bounds_first : {true, false}) {
    if (argument.modulus) break;
    if (Summation other = planner.by_sides(low_bounds_first); other.cost < best.cost)
      best = std::move(other);
  }
  return best;
}

Adder::Adder(std::vector<Linear> summands, int64_t modulus)
    : parts(std::move(summands)), modulus_(modulus) {
  for (const Linear &part : parts) {
    for (Term &share : shares_.emplace_back(modulus ? std::vector<Term>() : part.terms))
      share.factor = 1, holders_[share.level]++;
  }
}

const Linear &Adder::add(uint32_t a, uint32_t b) {
  Linear sum{added(parts[a].terms, parts[b].terms, modulus_),
             reduced(parts[a].bound + parts[b].bound, modulus_)};
  std::vector<Term> shares = added(shares_[a], shares_[b], 0);
  shares.erase(
      std::remove_if(shares.begin(), shares.end(),
                     [&](const Term &share) { return share.factor == holders_[share.level]; }),
      shares.end());
  const auto is_dropped = [&](const Term &term) {
    if (modulus_ ||
        std::binary_search(shares.begin(), shares.end(), term,
                           [](const Term &x, const Term &y) { return x.level < y.level; }))
      return false;
    sum.bound -= std::max<int64_t>(term.factor, 0);
    return true;
  };
  sum.terms.erase(std::remove_if(sum.terms.begin(), sum.terms.end(), is_dropped), sum.terms.end());
  shares_.push_back(std::move(shares));
  return parts.emplace_back(std::move(sum));
}

}  // namespace pz
