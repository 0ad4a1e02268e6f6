// The semirings of numbers.hpp.
#pragma once

#include "base/natural.hpp"
#include "diagram/numbers.hpp"

namespace pz {

// Numbers of models, of any size: a list of digits, the lowest first.
class Counts {
 public:
  static Ref product(Worker &w, Ref a, Ref b) {
    const Digits &x = digits(w, a, 0), &y = digits(w, b, 1);
    Digits &result = scratch(2);
    result.resize(x.size() + y.size());
    for (size_t i = 0; i < x.size(); i++) {
      if (!x[i]) continue;
      uint64_t carry = 0;
      for (size_t j = 0; j < y.size(); j++, carry >>= kBits)
        result[i + j] = uint32_t((carry += result[i + j] + uint64_t{x[i]} * y[j]) & kMask);
      result[i + y.size()] = uint32_t(carry);
    }
    return leaf(w, result);
  }

  static Ref sum(Worker &w, Ref low, Ref high) {
    if (low == kFalse || high == kFalse) return low == kFalse ? high : low;
    Digits &x = digits(w, low, 0), &y = digits(w, high, 1);
    x.resize(std::max(x.size(), y.size()) + 1);
    y.resize(x.size());
    uint32_t carry = 0;
    for (size_t i = 0; i < x.size(); i++, carry >>= kBits) x[i] = (carry += x[i] + y[i]) & kMask;
    return leaf(w, x);
  }

  static Natural value(const Store &store, Ref ref) {
    Natural total;
    for (size_t shift = 0; ref != kFalse; shift += kBits) {
      total.add(ref == kTrue ? 1 : store[ref].level - kFirstLeaf, shift);
      ref = ref == kTrue ? kFalse : store[ref].pos;
    }
    return total;
  }

 private:
  using Digits = std::vector<uint32_t>;
  static constexpr uint32_t kBits = 30, kMask = (1u << kBits) - 1;

  static Digits &scratch(size_t which) {
    thread_local Digits all[3];
    all[which].clear();
    return all[which];
  }

  static Digits &digits(Worker &w, Ref ref, size_t which) {
    Digits &all = scratch(which);
    for (; !is_sink(ref); ref = w[ref].pos) all.push_back(w[ref].level - kFirstLeaf);
    if (ref == kTrue) all.push_back(1);
    return all;
  }

  static Ref leaf(Worker &w, const Digits &all) {
    Ref ref = kFalse;
    for (size_t i = all.size(); i-- > 0; w.tick()) {
      const bool is_sink_yet = ref == kFalse && all[i] <= 1;
      ref = is_sink_yet ? (all[i] ? kTrue : kFalse)
                        : w.insert<false>({kFirstLeaf + all[i], ref, kFalse, kTrue});
    }
    return ref;
  }
};

// Nothing is worked out: a leaf is the product or the sum itself, so that it can be evaluated later
// under any weights. The argument is the level of the variable that goes.
struct Terms {
  static constexpr Level kProduct = kNoLevel - 1;

  static Ref product(Worker &w, Ref a, Ref b) { return w.insert<false>({kProduct, a, b, kTrue}); }
  static Ref sum(Worker &w, Ref low, Ref high) {
    const Level variable = *static_cast<const Level *>(w.tables.argument);
    return w.insert<false>({kFirstLeaf + variable, low, high, kTrue});
  }
};

// Minimum and sum. A cost that is more than allowed is as good as no model.
struct Costs {
  struct Argument {
    uint32_t allowed, of_value[2];  // below 2^30; the last two are of the variable that goes
  };

  static Ref product(Worker &w, Ref a, Ref b) { return leaf(w, value(w[a], a) + value(w[b], b)); }
  static Ref sum(Worker &w, Ref low, Ref high) {
    const uint32_t *const own = argument(w).of_value;
    return leaf(w, std::min(value(w[low], low) + own[0], value(w[high], high) + own[1]));
  }
  static uint32_t value(const Node &node, Ref ref) {
    return ref == kTrue ? 0 : ref == kFalse ? 1u << 30 : node.level - kFirstLeaf;
  }

 private:
  static const Argument &argument(Worker &w) { return *static_cast<Argument *>(w.tables.argument); }
  static Ref leaf(Worker &w, uint32_t cost) {
    if (!cost || cost > argument(w).allowed) return cost ? kFalse : kTrue;
    return w.insert<false>({kFirstLeaf + cost, kFalse, kFalse, kTrue});
  }
};

}  // namespace pz
