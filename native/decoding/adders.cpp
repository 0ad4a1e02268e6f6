#include "decoding/adders.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "decoding/effort.hpp"
#include "decoding/hull.hpp"
#include "decoding/outcomes.hpp"

namespace pz {
namespace {

class AdderReader {
 public:
  AdderReader(const Formula &formula, Span<Index> clauses, Span<Lit> inputs, Span<Lit> selectors,
              Control &control)
      : control_(control), account_(control, 200 * clauses.size()) {
    for (Lit lit : inputs) inputs_.insert(level_of(lit));
    for (Index i : clauses) {
      control_.check();
      std::vector<Lit> &literals = clauses_.emplace_back(Outcomes::Clause{{}, false}).literals;
      for (Lit lit : formula[i]) {
        if (!std::count(selectors.begin(), selectors.end(), lit)) literals.push_back(lit);
      }
    }
  }

  Constraints run() {
    find_gates();
    find_adders();
    if (adders_.empty() || !add_up()) return {};
    const std::optional<Outcomes> tail = outcomes_of_tail();
    if (!tail || tail->range(bits_, false).is_empty()) return {};
    if (!fit_equation(*tail)) fit_bound(*tail);
    const Outcomes::Range accepted = tail->range(bits_, false);
    Constraints found;
    Outcomes::Range allowed{-kHeaviest, kHeaviest};
    if (bound(-1, accepted.highest, found)) allowed.highest = accepted.highest;
    if (bound(1, accepted.lowest, found)) allowed.lowest = accepted.lowest;
    const bool is_exact = !tail->rejects_within(bits_, allowed);
    for (Constraint &each : found) each.is_exact = is_exact;
    return found;
  }

 private:
  // A function of up to three older variables, which its first clauses define.
  struct Gate {
    std::vector<Level> operands;
    std::vector<uint32_t> clauses;
    uint8_t is_true = 0;  // by the operands' values
    bool is_defined = false, is_added = false;
  };
  // The terms add up to the constant.
  struct Adder {
    Level outputs[2];
    Factors terms;
    int64_t constant;
    double multiplier = 0;
  };

  static bool is_false_at(Span<Lit> clause, Span<Level> operands, unsigned values) {
    return std::none_of(clause.begin(), clause.end(), [&](Lit lit) {
      const Level *const at = std::find(operands.begin(), operands.end(), level_of(lit));
      return at != operands.end() && (values >> (at - operands.begin()) & 1) != is_negative(lit);
    });
  }

  void find_gates() {
    for (uint32_t i = 0; i < clauses_.size(); i++) {
      control_.check();
      const std::vector<Lit> &clause = clauses_[i].literals;
      if (clause.empty() || inputs_.count(level_of(clause.back()))) continue;
      Gate &gate = gates_[level_of(clause.back())];
      if (gate.is_defined || gate.operands.size() > 3 || gate.clauses.size() == 8) continue;
      gate.clauses.push_back(i);
      for (size_t at = 0; at + 1 < clause.size(); at++) {
        const auto place =
            std::lower_bound(gate.operands.begin(), gate.operands.end(), level_of(clause[at]));
        if (place == gate.operands.end() || *place != level_of(clause[at]))
          gate.operands.insert(place, level_of(clause[at]));
      }
      if (gate.operands.size() <= 3) tabulate(gate);
    }
  }

  void tabulate(Gate &gate) {
    unsigned forced[2] = {};
    const unsigned rows = 1u << gate.operands.size();
    for (uint32_t i : gate.clauses) {
      const std::vector<Lit> &clause = clauses_[i].literals;
      for (unsigned row = 0; row < rows; row++)
        forced[is_negative(clause.back())] |= unsigned{is_false_at(clause, gate.operands, row)}
                                              << row;
    }
    gate.is_true = uint8_t(forced[0]);
    gate.is_defined = (forced[0] ^ forced[1]) == (1u << rows) - 1;
    for (uint32_t i : gate.clauses) clauses_[i].is_definition = gate.is_defined;
  }

  void find_adders() {
    std::map<std::vector<Level>, Level> waiting;
    for (const auto &[variable, gate] : gates_) {
      control_.check();
      if (!gate.is_defined || gate.operands.size() < 2) continue;
      const auto [first, is_new] = waiting.emplace(gate.operands, variable);
      if (!is_new && (try_adder(first->second, variable) || try_adder(variable, first->second)))
        waiting.erase(first);
    }
  }

  // Takes the two gates for an adder if they are one under some signs of their variables.
  bool try_adder(Level sum, Level carry) {
    const Gate &low = gates_[sum], &high = gates_[carry];
    const size_t size = low.operands.size();
    for (unsigned signs = 0; signs < 2u << size; signs++) {
      const auto factor = [&](size_t place) { return signs >> place & 1 ? -1 : 1; };
      const auto total = [&](unsigned row) {
        int64_t value = factor(size) * (low.is_true >> row & 1) + 2 * (high.is_true >> row & 1);
        for (size_t i = 0; i < size; i++) value += factor(i) * int(row >> i & 1);
        return value;
      };
      unsigned row = 1;
      while (row < 1u << size && total(row) == total(0)) row++;
      if (row < 1u << size) continue;
      Adder adder{{sum, carry}, {{sum, factor(size)}, {carry, 2}}, total(0)};
      for (size_t i = 0; i < size; i++) adder.terms[low.operands[i]] = factor(i);
      adders_.push_back(std::move(adder));
      return true;
    }
    return false;
  }

  // Adds up the equations of the adders that hang together with the middle one. A column's
  // multiplier is twice the last one's. Returns false if the weights get too large.
  bool add_up() {
    std::map<Level, std::vector<size_t>> on_wire;
    for (size_t i = 0; i < adders_.size(); i++) {
      control_.check();
      for (const auto &term : adders_[i].terms) {
        if (!inputs_.count(term.first)) on_wire[term.first].push_back(i);
      }
    }
    std::vector<size_t> reached{adders_.size() / 2};
    double least = adders_[reached[0]].multiplier = 1;
    for (size_t next = 0; next < reached.size(); next++) {
      control_.check();
      const Adder &adder = adders_[reached[next]];
      least = std::min(least, std::abs(adder.multiplier));
      for (const auto &[wire, factor] : adder.terms) {
        for (size_t i : on_wire[wire].size() == 2 ? on_wire[wire] : std::vector<size_t>()) {
          if (adders_[i].multiplier != 0) continue;
          adders_[i].multiplier =
              -adder.multiplier * double(factor) / double(adders_[i].terms[wire]);
          reached.push_back(i);
        }
      }
    }
    double room = double(kHeaviest) / 64;
    for (size_t i : reached) {
      control_.check();
      const double scaled = adders_[i].multiplier / least * effort::kLowestColumn;
      room -= std::abs(scaled);
      if (!(room > 0)) return false;
      const int64_t multiplier = int64_t(scaled);
      constant_ += multiplier * adders_[i].constant;
      highest_column_ = std::max(highest_column_, std::abs(multiplier));
      for (const auto &[variable, factor] : adders_[i].terms) {
        if (inputs_.count(variable)) weights_[variable] += multiplier * factor;
        if (!inputs_.count(variable)) bits_[variable] -= multiplier * factor;
      }
      for (Level output : adders_[i].outputs) gates_[output].is_added = true;
    }
    return true;
  }

  // Says whether the clause is one of an adder's, or follows from those.
  bool is_within_adder(Span<Lit> clause) {
    if (clause.empty()) return false;
    const auto top = gates_.find(level_of(clause[clause.size() - 1]));
    if (top == gates_.end() || !top->second.is_added) return false;
    const std::vector<Level> &operands = top->second.operands;
    for (unsigned row = 0; row < 1u << operands.size(); row++) {
      const auto is_true = [&](Lit lit) {
        const auto gate = gates_.find(level_of(lit));
        return gate != gates_.end() && gate->second.is_added && gate->second.operands == operands &&
               (gate->second.is_true >> row & 1) != is_negative(lit);
      };
      if (is_false_at(clause, operands, row) && std::none_of(clause.begin(), clause.end(), is_true))
        return false;
    }
    return true;
  }

  // The tail is all other clauses: the comparison, and adders that the encoder has cut short.
  std::optional<Outcomes> outcomes_of_tail() {
    std::vector<Outcomes::Clause> tail;
    std::map<Level, uint32_t> positions;
    const auto place = [&](Level variable, uint32_t position) {
      const auto gate = gates_.find(variable);
      positions.emplace(variable, gate == gates_.end() ? position : gate->second.clauses[0]);
    };
    for (uint32_t i = 0; i < clauses_.size(); i++) {
      control_.check();
      if (is_within_adder(clauses_[i].literals)) continue;
      tail.push_back(clauses_[i]);
      if (2 * tail.size() > clauses_.size() || tail.size() > effort::kLongestTail)
        return std::nullopt;
      for (Lit lit : clauses_[i].literals) place(level_of(lit), i);
    }
    for (const auto &[variable, factor] : bits_) {
      if (factor) place(variable, 0);
    }
    std::vector<Level> order;
    for (const auto &entry : positions) {
      order.push_back(entry.first);
      if (inputs_.count(entry.first)) loose_.push_back(entry.first);
    }
    if (loose_.size() > effort::kMostLooseInputs) return std::nullopt;
    std::stable_sort(order.begin(), order.end(),
                     [&](Level a, Level b) { return positions[a] < positions[b]; });
    return Outcomes::of(tail, std::move(order), control_);
  }

  // An input of the tail has further weight there, in columns that no adder shows. Any weight is
  // sound. These are the ones under which all accepted assignments weigh the same, if there are
  // any.
  bool fit_equation(const Outcomes &tail) {
    Hull hull(loose_.size() + 2);
    Dice dice;
    for (size_t i = 0; i < effort::kIdleSamples + loose_.size(); i++) {
      control_.check();
      Factors values = tail.sample(dice);
      std::vector<int64_t> point{1};
      for (Level input : loose_) point.push_back(values[input]);
      point.push_back(0);
      for (const auto &[variable, factor] : bits_) point.back() += factor * values[variable];
      hull.add(std::move(point));
    }
    const std::vector<int64_t> factors = hull.factors(Hull::kPrime);
    for (size_t i = 0; i < loose_.size() && !factors.empty(); i++) {
      bits_[loose_[i]] += factors[i + 1];
      weights_[loose_[i]] += factors[i + 1];
    }
    return !factors.empty();
  }

  // Where no equation fits, the weights of those inputs are changed for as long as that brings a
  // bound from above or below nearer.
  void fit_bound(const Outcomes &tail) {
    uint64_t visits = 0;
    const auto overlap = [&] {
      control_.check();
      visits += 2 * tail.size();
      const Outcomes::Range accepted = tail.range(bits_, false), rejected = tail.range(bits_, true);
      return std::min(accepted.highest - rejected.lowest, rejected.highest - accepted.lowest);
    };
    int64_t best = overlap(), room = kHeaviest / 4;
    for (size_t steps = 3 * loose_.size(); steps && best >= 0; steps--) {
      std::pair<Level, int64_t> chosen{kNoLevel, 0};
      for (Level input : loose_) {
        if (visits > effort::kVisitsPerClause * clauses_.size()) return;
        for (int64_t size = 1; size <= std::min(room, effort::kLowestColumn * highest_column_);
             size *= 2) {
          for (int64_t change : {size, -size}) {
            bits_[input] += change;
            if (const int64_t now = overlap(); now < best) {
              best = now;
              chosen = {input, change};
            }
            bits_[input] -= change;
          }
        }
      }
      if (!chosen.second) return;
      room -= std::abs(chosen.second);
      bits_[chosen.first] += chosen.second;
      weights_[chosen.first] += chosen.second;
    }
  }

  // The inputs' weight times the sign is at least what it is with this value of the bits. False if
  // that always holds.
  bool bound(int sign, int64_t value, Constraints &found) const {
    Constraint inequality{PZ_AT_LEAST, {}, sign * (constant_ + value), {}};
    for (const auto &[input, weight] : weights_) {
      if (!weight) continue;
      inequality.literals.push_back(positive(input) + (sign * weight < 0));
      inequality.weights.push_back(std::abs(weight));
      inequality.bound -= std::min<int64_t>(sign * weight, 0);
    }
    if (inequality.bound <= 0 || inequality.slack() < 0) return false;
    inequality.tighten();
    found.push_back(std::move(inequality));
    return true;
  }

  Control &control_;
  Reservation account_;
  std::set<Level> inputs_;
  std::vector<Outcomes::Clause> clauses_;
  std::map<Level, Gate> gates_;
  std::vector<Adder> adders_;
  std::vector<Level> loose_;  // the tail's inputs
  // Wherever the adders' clauses hold, the inputs' weight is the constant plus that of the bits.
  Factors weights_, bits_;
  int64_t constant_ = 0, highest_column_ = 0;
};

}  // namespace

Constraints read_as_adders(const Formula &formula, Span<Index> clauses, Span<Lit> inputs,
                           Span<Lit> selectors, Control &control) {
  // Over half of a full adder's clauses have four literals, and none of a circuit of small gates.
  const auto is_long = [&](Index i) { return formula[i].size() == 4 + selectors.size(); };
  if (4 * size_t(std::count_if(clauses.begin(), clauses.end(), is_long)) < clauses.size())
    return {};
  return AdderReader(formula, clauses, inputs, selectors, control).run();
}

}  // namespace pz
