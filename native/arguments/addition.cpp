#include "arguments/addition.hpp"

namespace pz {
namespace {

// What is still needed of a and of b decides what is needed of the sum. A plain recursion on three
// BDDs would also track by how much a side that already holds has overshot, and be cubic; here
// that is one more lemma, that a higher bound implies a lower one.
class Addition {
 public:
  Addition(Worker &w, Bdds &bdds, const Linear &a, const Linear &b, const Linear &sum)
      : bdds_(bdds),
        lemmas_(*bdds.lemmas),
        sums_(w, sum, 0, bdds.manager.control),
        proved_(bdds.manager.control) {
    size_t at[3] = {0, 0, 0};
    const std::vector<Term> *const terms[3] = {&a.terms, &b.terms, &sum.terms};
    const auto level_in = [&](int side) {
      return at[side] < terms[side]->size() ? (*terms[side])[at[side]].level : kNoLevel;
    };
    for (Level level; (level = std::min(level_in(0), level_in(1))) != kNoLevel;) {
      Row row{level, {0, 0, 0}, at[2], {0, 0}, 0};
      for (int side = 0; side < 3; side++) {
        if (level_in(side) == level) row.factors[side] = (*terms[side])[at[side]++].factor;
      }
      rows_.push_back(row);
    }
    rows_.push_back({kNoLevel, {0, 0, 0}, at[2], {0, 0}, 0});
    for (size_t i = rows_.size() - 1; i-- > 0;) {
      Row &row = rows_[i];
      for (int side = 0; side < 2; side++)
        row.lowest[side] = rows_[i + 1].lowest[side] + std::min<int64_t>(row.factors[side], 0);
      row.dropped = rows_[i + 1].dropped +
                    std::max<int64_t>(row.factors[0] + row.factors[1] - row.factors[2], 0);
    }
  }

  // Leaves on the stack what leads from a and b to the sum's node for the bound.
  Ref prove(size_t i, Ref a, int64_t a_bound, Ref b, int64_t b_bound, int64_t bound) {
    const Row &row = rows_[i];
    const Ref wanted = sums_.at(row.term, bound);
    if (wanted == kTrue || a == kFalse || b == kFalse || wanted == a || wanted == b) return wanted;
    a_bound = std::max(a_bound, row.lowest[0]);
    b_bound = std::max(b_bound, row.lowest[1]);
    const int64_t tight = a_bound + b_bound - row.dropped;
    const Ref c = sums_.at(row.term, tight);
    if (const Lemmas::Pair *known = proved_.find({int64_t(i), a_bound, b_bound})) {
      lemmas_.reuse(*known);
    } else if (c != a && c != b) {
      const size_t mark = lemmas_.mark();
      for (int64_t high : {0, 1}) {
        const auto child = [&](Ref ref) {
          const Node &node = bdds_.manager[ref];
          return node.level != row.level ? ref : high ? node.neg : node.pos;
        };
        prove(i + 1, child(a), a_bound - high * row.factors[0], child(b),
              b_bound - high * row.factors[1], tight - high * row.factors[2]);
      }
      proved_.put({int64_t(i), a_bound, b_bound},
                  lemmas_.prove(mark, row.level, {a == b ? kTrue : a, b, c}, {}));
    }
    if (!bdds_.implies(kTrue, c, wanted))
      throw std::logic_error("a sum is weaker than it should be");
    return wanted;
  }

 private:
  struct Row {
    Level level;
    int64_t factors[3];  // in a, b and the sum
    size_t term;         // the sum's first from here on
    int64_t lowest[2];   // that a and b can add up to from here on
    int64_t dropped;     // the most that the variables which the sum lacks can, likewise
  };

  Bdds &bdds_;
  Lemmas &lemmas_;
  LinearNodes sums_;
  Memo<Lemmas::Pair> proved_;
  std::vector<Row> rows_;
};

}  // namespace

Root add_inequalities(Bdds &bdds, const Linear &a, const Root &a_bdd, const Linear &b,
                      const Root &b_bdd, const Linear &sum) {
  const Root built =
      bdds.build(sum);  // first, so that the tables have grown before any step is written
  return bdds.manager.run([&](Worker &w) {
    Addition(w, bdds, a, b, sum).prove(0, a_bdd, a.bound, b_bdd, b.bound, sum.bound);
    bdds.lemmas->establish(built, {a_bdd, b_bdd});
    return Ref(built);
  });
}

}  // namespace pz
