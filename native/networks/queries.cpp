// Each question is a pass from the first term to the last in some semiring. Marginals take a pass
// back as well (Darwiche, JACM 2003), and a model is a way down from the last term.
#include "networks/queries.hpp"

#include <random>

#include "networks/network.hpp"
#include "networks/semirings.hpp"

namespace pz {
namespace {

template <class Semiring>
class Evaluation {
 public:
  using Value = typename Semiring::Value;

  Evaluation(Context &context, const pz_query_task &task)
      : network(view(task.network), view(task.variables)),
        numbers(context.control),
        control_(context.control),
        account_(control_, 2 * sizeof(Value) * (network.end() + 2 * task.variables.size)),
        models_account_(control_),
        weights_(2 * size_t(network.numbering.size()), numbers.one()) {
    read_weights(task);
    values_.reserve(network.end());
    values_.insert(values_.end(), {numbers.one(), numbers.zero()});
    for (Place place = kFirstTerm; place < network.end(); place++) {
      if (place % 4096 == 0) control_.check();
      const Network::Term term = network[place];
      values_.push_back(term.variable == kNoLevel
                            ? numbers.multiply(values_[term.sides[0]], values_[term.sides[1]])
                            : numbers.add(side(term, false), side(term, true)));
    }
  }

  Value operator[](Place place) const { return values_[place]; }
  Value total() const { return values_.back(); }
  bool has_model() const { return !numbers.is_zero(total()); }
  Value side(const Network::Term &term, bool is_true) {
    return numbers.multiply(weight(term, is_true), values_[term.sides[is_true]]);
  }

  // For each variable, the weight of the models in which it is true. A term's factor is what the
  // total would gain for each 1 that the term gains. A term whose value is zero still passes its
  // factor on, since its models may have weights that cancel.
  std::vector<Value> parts_when_true() {
    std::vector<Value> factors(network.end(), numbers.zero()),
        parts(network.numbering.size(), numbers.zero());
    factors.back() = numbers.one();
    for (Place place = network.root(); place >= kFirstTerm; place--) {
      if (place % 4096 == 0) control_.check();
      if (numbers.is_zero(factors[place])) continue;
      const Network::Term term = network[place];
      for (bool is_true : {false, true}) {
        const Place child = term.sides[is_true];
        if (child == kZero) continue;
        const bool is_product = term.variable == kNoLevel;
        const Value factor = numbers.multiply(
            factors[place], is_product ? values_[term.sides[!is_true]] : weight(term, is_true));
        if (child >= kFirstTerm) factors[child] = numbers.add(factors[child], factor);
        if (is_true && !is_product)
          parts[term.variable] =
              numbers.add(parts[term.variable], numbers.multiply(factor, values_[child]));
      }
    }
    return parts;
  }

  // Adds the model in which choose(place, term) says whether each variable is true.
  template <class Choose>
  void descend(Choose choose) {
    control_.check();
    const size_t first = models.literals.size(), size = network.numbering.size();
    models_account_.resize(8 * (first + size + models.sizes.size()));
    models.literals.resize(first + size);
    models.sizes.push_back(int32_t(size));
    size_t steps = 0, choices = 0;
    for (open_.assign(1, network.root()); !open_.empty();) {
      Place place = open_.back();
      for (open_.pop_back(); place >= kFirstTerm;) {
        Network::require(steps++ < network.end());
        const Network::Term term = network[place];
        if (term.variable == kNoLevel) {
          open_.push_back(term.sides[1]);
          place = term.sides[0];
          continue;
        }
        const bool is_true = choose(place, term);
        int32_t &literal = models.literals[first + term.variable];
        Network::require(!literal);
        choices++;
        literal = network.numbering.external(positive(term.variable) + !is_true);
        place = term.sides[is_true];
      }
    }
    Network::require(choices == size);
  }

  const Network network;
  Semiring numbers;
  Clauses models;

 private:
  Value weight(const Network::Term &term, bool is_true) const {
    return weights_[positive(term.variable) + !is_true];
  }

  Lit internal(int32_t literal) const {
    Network::require(literal != INT32_MIN && network.numbering.find(std::abs(literal)) != kNoLevel);
    return network.numbering.internal(literal);
  }

  void read_weights(const pz_query_task &task) {
    Network::require(task.weighted.size == task.weights.lengths.size);
    size_t at = 0;
    for (size_t i = 0; i < task.weighted.size; i++) {
      const int32_t length = task.weights.lengths.data[i];
      const size_t bytes = size_t(std::abs(int64_t{length}));
      Network::require(bytes <= task.weights.digits.size - at);
      weights_[internal(task.weighted.data[i])] =
          numbers.read(task.weights.digits.data + at, length);
      at += bytes;
    }
    for (int32_t literal : view(task.assumptions))
      weights_[negated(internal(literal))] = numbers.zero();
  }

  Control &control_;
  Reservation account_, models_account_;
  std::vector<Value> weights_, values_;
  std::vector<Place> open_;
};

// A random fraction is compared with part / whole, with as many of its digits as that takes.
bool is_within(BigIntegers &numbers, BigIntegers::Value part, BigIntegers::Value whole,
               uint64_t first_digit, std::mt19937_64 &random) {
  const BigIntegers::Value half = numbers.of(uint64_t{1} << 32),
                           base = numbers.multiply(half, half);
  BigIntegers::Value drawn = numbers.of(first_digit);
  for (;; drawn = numbers.add(numbers.multiply(drawn, base), numbers.of(random()))) {
    part = numbers.multiply(part, base);
    const BigIntegers::Value least = numbers.multiply(drawn, whole);
    if (!numbers.is_below(least, part)) return false;
    if (!numbers.is_below(part, numbers.add(least, whole))) return true;
  }
}

template <class Semiring>
void draw_samples(Evaluation<Semiring> &all, const pz_query_task &task, Control &control) {
  constexpr double kUnknown = -1, kNever = -2, kAlways = 2, kRounding = 0x1p-20;
  const Reservation account(control, 8 * size_t(all.network.end()));
  std::vector<double> chances(all.network.end(), kUnknown);
  std::mt19937_64 random(task.seed);
  const auto choose = [&](Place place, const Network::Term &term) {
    double &chance = chances[place];
    if (chance == kUnknown) {
      const auto high = all.side(term, true);
      chance = Semiring::is_zero(high) ? kNever
               : Semiring::is_zero(all.side(term, false))
                   ? kAlways
                   : Reals::ratio(all.numbers.rounded(high), all.numbers.rounded(all[place]));
    }
    if (chance == kNever || chance == kAlways) return chance == kAlways;
    const uint64_t digit = random();
    const double drawn = double(digit >> 11) * 0x1p-53;
    if constexpr (std::is_same_v<Semiring, BigIntegers>) {
      if (std::abs(drawn - chance) < kRounding)
        return is_within(all.numbers, all.side(term, true), all[place], digit, random);
    }
    return drawn < chance;
  };
  for (uint64_t left = all.has_model() ? task.models : 0; left; left--) all.descend(choose);
}

template <class Semiring>
Clauses add_up(Context &context, const pz_query_task &task, NumberList &list) {
  Evaluation<Semiring> all(context, task);
  all.numbers.write(all.total(), list);
  if (task.kind == PZ_MARGINALS) {
    for (const auto &part : all.parts_when_true()) all.numbers.write(part, list);
  }
  if (task.kind == PZ_SAMPLES) draw_samples(all, task, context.control);
  return std::move(all.models);
}

Clauses find_cheapest(Context &context, const pz_query_task &task, NumberList &list) {
  Evaluation<Prices> all(context, task);
  if (!all.has_model()) return {};
  all.numbers.write(all.total(), list);
  all.descend([&](Place, const Network::Term &term) {
    const Prices::Value low = all.side(term, false);
    return all.numbers.is_better(all.side(term, true), low);
  });
  return std::move(all.models);
}

// The cursor has the first choices of the next model. They count up like the digits of a number.
Clauses list_models(Context &context, const pz_query_task &task, std::vector<int32_t> &cursor) {
  enum : int32_t { kFalseForGood, kTrueForGood, kFalseSoFar };
  Evaluation<Truths> all(context, task);
  cursor.assign(view(task.cursor).begin(), view(task.cursor).end());
  for (uint64_t left = all.has_model() ? task.models : 0; left; left--) {
    size_t next = 0;
    all.descend([&](Place, const Network::Term &term) {
      if (next == cursor.size()) {
        cursor.push_back(!all.side(term, false) ? kTrueForGood
                         : all.side(term, true) ? kFalseSoFar
                                                : kFalseForGood);
      }
      return cursor[next++] == kTrueForGood;
    });
    while (!cursor.empty() && cursor.back() != kFalseSoFar) cursor.pop_back();
    if (cursor.empty()) break;
    cursor.back() = kTrueForGood;
  }
  return std::move(all.models);
}

}  // namespace

pz_status query(Context &context, const pz_query_task &task, pz_query_result &result) {
  NumberList list;
  std::vector<int32_t> cursor;
  Clauses models = task.kind == PZ_MODELS     ? list_models(context, task, cursor)
                   : task.kind == PZ_CHEAPEST ? find_cheapest(context, task, list)
                   : task.is_rounded          ? add_up<Reals>(context, task, list)
                                              : add_up<BigIntegers>(context, task, list);
  Outputs &outputs = context.outputs;
  result = {{outputs.give(std::move(list.digits)), outputs.give(std::move(list.lengths)),
             outputs.give(std::move(list.exponents))},
            outputs.give(std::move(models)),
            outputs.give(std::move(cursor))};
  return PZ_DONE;
}

}  // namespace pz
