#include "verifier/summation.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <queue>
#include <tuple>

#include "verifier/effort.hpp"

namespace pz {
namespace {

int64_t reduced(int64_t value, int64_t modulus) {
  return modulus ? (value % modulus + modulus) % modulus : value;
}

// Sorted by level, each once.
template <class TermsOf>
std::vector<Term> added(Span<uint32_t> members, TermsOf terms_of, int64_t modulus) {
  std::vector<Term> all, terms;
  for (size_t i = 1; i < members.size(); i++)
    all.insert(all.end(), terms_of(members[i]).begin(), terms_of(members[i]).end());
  if (!std::is_sorted(all.begin(), all.end())) std::sort(all.begin(), all.end());
  const long others = long(all.size());
  all.insert(all.end(), terms_of(members[0]).begin(), terms_of(members[0]).end());
  std::inplace_merge(all.begin(), all.begin() + others, all.end());
  for (auto at = all.begin(); at != all.end();) {
    Term term{at->level, 0};
    for (; at != all.end() && at->level == term.level; ++at) term.factor += at->factor;
    if ((term.factor = reduced(term.factor, modulus))) terms.push_back(term);
  }
  return terms;
}

}  // namespace

Linear linear_of(const Constraint &constraint, int64_t factor, int64_t modulus) {
  Linear linear{{}, constraint.bound * factor};
  for (size_t i = 0; i < constraint.literals.size(); i++) {
    const Lit lit = constraint.literals[i];
    const int64_t weight = factor * constraint.weight(i);
    if (const int64_t own = reduced(is_negative(lit) ? -weight : weight, modulus))
      linear.terms.push_back({level_of(lit), own});
    if (is_negative(lit)) linear.bound -= weight;
  }
  linear.bound = reduced(linear.bound, modulus);
  linear.sort();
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

Summation plan_summation(const std::vector<Linear> &summands, int64_t modulus, Control &control) {
  std::map<Level, size_t> last_seen;
  Adder adder(summands, modulus);
  std::unordered_map<Level, std::vector<uint32_t>> holders;
  std::priority_queue<std::tuple<size_t, uint32_t, uint32_t>,
                      std::vector<std::tuple<size_t, uint32_t, uint32_t>>, std::greater<>>
      queue;
  std::vector<bool> is_spent(2 * summands.size());
  const auto offer = [&](uint32_t part) {
    control.check();
    std::map<uint32_t, size_t> shared;
    for (const Term &term : adder.parts[part].terms) {
      std::vector<uint32_t> &others = holders[term.level];
      others.erase(std::remove_if(others.begin(), others.end(),
                                  [&](uint32_t other) { return is_spent[other]; }),
                   others.end());
      for (size_t i = others.size(); i-- > 0 && others.size() - i <= effort::kPartnersPerVariable;)
        shared[others[i]]++;
      others.push_back(part);
    }
    for (const auto &[other, count] : shared)
      queue.emplace(adder.parts[part].terms.size() + adder.parts[other].terms.size() - 2 * count,
                    part, other);
  };
  for (uint32_t part = 0; part < summands.size(); part++) offer(part);
  Summation plan;
  for (uint32_t oldest = 0; plan.additions.size() + 1 < summands.size();) {
    uint32_t a, b;
    if (queue.empty()) {
      while (is_spent[oldest]) oldest++;
      a = oldest;
      b = uint32_t(adder.parts.size() - 1);
    } else {
      std::tie(std::ignore, a, b) = queue.top();
      queue.pop();
      if (is_spent[a] || is_spent[b]) continue;
    }
    is_spent[a] = is_spent[b] = true;
    for (uint32_t part : {a, b}) {
      for (const Term &term : adder.parts[part].terms)
        last_seen[term.level] = plan.additions.size();
    }
    plan.additions.emplace_back(a, b);
    adder.add(a, b);
    adder.forget(a);
    adder.forget(b);
    offer(uint32_t(adder.parts.size() - 1));
  }
  for (const auto &[level, time] : last_seen) plan.order.push_back(level);
  std::stable_sort(plan.order.begin(), plan.order.end(),
                   [&](Level a, Level b) { return last_seen[a] < last_seen[b]; });
  return plan;
}

Adder::Adder(std::vector<Linear> summands, int64_t modulus, Span<Level> kept)
    : parts(std::move(summands)), modulus_(modulus) {
  for (const Linear &part : parts) {
    for (Term &share : shares_.emplace_back(modulus ? std::vector<Term>() : part.terms)) {
      share.factor = 1;
      holders_[share.level]++;
    }
  }
  for (Level level : kept) holders_[level]++;
}

std::vector<Term> Adder::shares_of(Span<uint32_t> members) const {
  std::vector<Term> shares = added(
      members, [&](uint32_t part) -> auto & { return shares_[part]; }, 0);
  const auto is_whole = [&](const Term &share) { return share.factor == holders_.at(share.level); };
  shares.erase(std::remove_if(shares.begin(), shares.end(), is_whole), shares.end());
  return shares;
}

Linear Adder::sum_with(Span<uint32_t> members, const std::vector<Term> &shares) const {
  Linear sum{added(
                 members, [&](uint32_t part) -> auto & { return parts[part].terms; }, modulus_),
             0};
  for (uint32_t part : members) sum.bound = reduced(sum.bound + parts[part].bound, modulus_);
  const auto is_dropped = [&](const Term &term) {
    if (modulus_ || std::binary_search(shares.begin(), shares.end(), term)) return false;
    sum.bound -= std::max<int64_t>(term.factor, 0);
    return true;
  };
  sum.terms.erase(std::remove_if(sum.terms.begin(), sum.terms.end(), is_dropped), sum.terms.end());
  return sum;
}

Linear Adder::sum_of(Span<uint32_t> members) const { return sum_with(members, shares_of(members)); }

const Linear &Adder::add(Span<uint32_t> members) {
  shares_.push_back(shares_of(members));
  return parts.emplace_back(sum_with(members, shares_.back()));
}

}  // namespace pz
