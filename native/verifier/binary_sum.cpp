#include "verifier/binary_sum.hpp"

#include <cmath>
#include <numeric>
#include <queue>

#include "verifier/effort.hpp"

namespace pz {
namespace {

using Bits = std::vector<Name>;  // of a number, from the lowest

Name bit_of(int64_t number, size_t place) { return number >> place & 1 ? kYes : kNo; }
Name bit_of(const Bits &bits, size_t place) { return place < bits.size() ? bits[place] : kNo; }

// A summand's stock, or the total of two others.
struct Stock {
  using Losses = std::array<int64_t, 2>;  // if a variable is false, and if it is true

  int64_t first = 0;  // its value before any variable
  int64_t room = 0;   // at least that, and each loss
  std::map<Level, Losses> losses;
  size_t parts[2] = {};

  size_t width() const { return size_t(64 - __builtin_clzll(uint64_t(room) | 1)); }
  Bits first_bits() const {
    Bits bits;
    while (bits.size() < width()) bits.push_back(bit_of(first, bits.size()));
    return bits;
  }
};

// Those of the summands, and then the totals. Stocks that change often lie near the root.
std::vector<Stock> tree_of(const std::vector<Linear> &summands) {
  std::vector<Stock> tree;
  std::priority_queue<std::pair<long, size_t>> calmest;
  const auto add = [&](Stock stock) {
    calmest.emplace(-long(stock.losses.size()), tree.size());
    tree.push_back(std::move(stock));
  };
  for (const Linear &summand : summands) {
    Stock stock{-summand.bound, 0, {}};
    for (const Term &term : summand.terms) {
      stock.first += std::max<int64_t>(term.factor, 0);
      stock.room = std::max(stock.room, std::abs(term.factor));
      stock.losses[term.level][term.factor < 0] = std::abs(term.factor);
    }
    stock.room = std::max(stock.room, stock.first);
    add(std::move(stock));
  }
  while (calmest.size() > 1) {
    Stock total;
    for (size_t &part : total.parts) {
      part = calmest.top().second;
      calmest.pop();
      total.first += tree[part].first;
      total.room += tree[part].room;
      for (const auto &[level, losses] : tree[part].losses) {
        for (bool is_true : {false, true}) total.losses[level][is_true] += losses[is_true];
      }
    }
    add(std::move(total));
  }
  return tree;
}

// The subtraction of one variable's loss from a stock.
struct Move {
  Name variable = 0;
  Bits bits, borrows;                    // what is left, and what each place borrows from the next
  std::vector<std::vector<Line>> gates;  // by place
  std::vector<Line> fits;                // they say that the last place borrows nothing
};
using History = std::map<Level, Move>;

// One place of an adder or a comparator, with the clauses that tie its carry to its inputs.
struct Place {
  Name carry = kNo;
  std::vector<Line> lines;
};

class BinarySum {
 public:
  BinarySum(Thresholds &thresholds, Scripts &scripts, const Numbering &places,
            const std::vector<Linear> &summands, Span<Multiple> multiples)
      : thresholds_(thresholds),
        lines_(thresholds.lines),
        scripts_(scripts),
        places_(places),
        multiples_(multiples),
        tree_(tree_of(summands)) {}

  // Unless the clause is true, the total stays within a bound that falls with each variable.
  Line prove(const std::vector<Name> &clause) {
    const Stock &total = tree_.back();
    History history = history_of(tree_.size() - 1);
    Disjunction any = lines_.disjunction(clause);
    std::vector<Place> comparator(total.width());
    std::vector<Line> within;
    int64_t bound = total.first;
    for (auto at = history.begin(); at != history.end() && bound >= 0; ++at) {
      thresholds_.control.check();
      const Move &move = at->second;
      const Stock::Losses &losses = total.losses.at(at->first);
      const auto own = std::find_if(clause.begin(), clause.end(),
                                    [&](Name name) { return std::abs(name) == move.variable; });
      bound -= own == clause.end() ? std::min(losses[0], losses[1]) : losses[*own < 0];
      std::vector<Line> carried;
      Name exceeds = kNo;
      for (size_t i = 0; i < comparator.size(); i++) {
        std::vector<Line> gate;
        exceeds = bound < 0 ? kNo : majority(move.bits[i], -bit_of(bound, i), exceeds, gate);
        give({&carried, &comparator[i].lines, &move.gates[i], &gate});
        replace(carried,
                scripts_.project({move.variable, move.borrows[i], comparator[i].carry, exceeds}));
        comparator[i].carry = exceeds;
        replace(comparator[i].lines, std::move(gate));
      }
      give({&carried, &within, &move.fits});
      if (own != clause.end() && !any.ups.empty())
        scripts_.give(any.ups[size_t(own - clause.begin())]);
      replace(within, scripts_.project({any.name, exceeds}));
      lines_.forget(carried);
    }
    Line result = lines_.prove(clause).by(any.down).by(within).done();
    lines_.forget(within);
    lines_.forget(any.down);
    lines_.forget(any.ups);
    for (Place &place : comparator) lines_.forget(place.lines);
    forget(history);
    return result;
  }

 private:
  History history_of(size_t node) {
    const Stock &stock = tree_[node];
    const bool is_summand = node < multiples_.size();
    std::array<History, 2> parts;
    if (!is_summand) parts = {history_of(stock.parts[0]), history_of(stock.parts[1])};
    History history;
    Bits bits = stock.first_bits();
    for (const auto &[level, losses] : stock.losses)
      bits = (history[level] = subtract(bits, places_.name(level), losses)).bits;
    is_summand ? fit_by_bdd(stock, history, multiples_[node]) : fit_by_parts(stock, history, parts);
    for (History &part : parts) forget(part);
    return history;
  }

  // After each move the total is again the sum of its parts. So it fits, as they do.
  void fit_by_parts(const Stock &total, History &history, const std::array<History, 2> &parts) {
    Bits inputs[] = {tree_[total.parts[0]].first_bits(), tree_[total.parts[1]].first_bits()};
    std::vector<Place> adder(total.width());
    const auto carry_out = [&](size_t i, std::vector<Line> &gate) {
      return majority(bit_of(inputs[0], i), bit_of(inputs[1], i), i ? adder[i - 1].carry : kNo,
                      gate);
    };
    for (size_t i = 0; i < adder.size(); i++) adder[i].carry = carry_out(i, adder[i].lines);
    const Move none;
    const Move *before = &none;
    for (auto &[level, move] : history) {
      thresholds_.control.check();
      const Move *moves[] = {&none, &none};
      int64_t all_losses = 0;
      for (size_t side : {0u, 1u}) {
        if (!parts[side].count(level)) continue;
        moves[side] = &parts[side].at(level);
        inputs[side] = moves[side]->bits;
        for (int64_t loss : tree_[total.parts[side]].losses.at(level)) all_losses |= loss;
      }
      std::vector<Line> carried;  // how the borrows go with the old and the new carry
      for (size_t i = size_t(__builtin_ctzll(uint64_t(all_losses))); i < adder.size(); i++) {
        Place next;
        next.carry = carry_out(i, next.lines);
        give({&carried, &adder[i].lines, &move.gates[i], &next.lines});
        Name borrows[] = {kNo, kNo};
        for (size_t side : {0u, 1u}) {
          const Move &own = *moves[side];
          if (i < own.bits.size()) scripts_.give(own.gates[i]);
          if (i + 1 < own.bits.size()) borrows[side] = own.borrows[i];
          if (i + 1 == own.bits.size()) scripts_.give(own.fits);
        }
        std::vector<Line> digit = scripts_.project({bit_of(inputs[0], i), bit_of(inputs[1], i),
                                                    i ? adder[i - 1].carry : kNo, move.bits[i]});
        replace(carried, scripts_.project({move.variable, borrows[0], borrows[1], move.borrows[i],
                                           adder[i].carry, next.carry}));
        std::move(digit.begin(), digit.end(), std::back_inserter(next.lines));
        adder[i].carry = next.carry;
        replace(adder[i].lines, std::move(next.lines));
      }
      give({&carried, &before->fits});
      move.fits = scripts_.project({move.borrows.back(), adder.back().carry});
      lines_.forget(carried);
      before = &move;
    }
    for (Place &place : adder) lines_.forget(place.lines);
  }

  // Each value that a summand's stock can have goes with a node of its BDD. From the last move
  // back, a lemma says that with this value and that node no later move runs short.
  void fit_by_bdd(const Stock &stock, History &history, Multiple multiple) {
    struct Stage {
      const Layer *layer;
      Move *move;
      Bits bits;
      std::map<int64_t, const Threshold *> nodes;  // by the value
      Disjunction runs_short;
    };
    std::vector<Stage> stages{
        {multiple.bdd->top, nullptr, stock.first_bits(), {{stock.first, multiple.bdd->root}}, {}}};
    Reservation account(thresholds_.control);
    size_t values = 0;
    for (auto &entry : history) {
      Stage &stage = stages.back();
      stage.move = &entry.second;
      Stage next{stage.layer->next, nullptr, entry.second.bits, {}, {}};
      const int64_t loss = multiple.factor * stage.layer->weight;
      for (const auto &[value, node] : stage.nodes) {
        next.nodes[value] = node->children[1];
        if (value >= loss) next.nodes[value - loss] = node->children[0];
      }
      account.resize(64 * (values += next.nodes.size()));
      stages.push_back(std::move(next));
    }

    std::map<int64_t, Line> later;
    for (size_t at = history.size(); at-- > 0;) {
      Stage &stage = stages[at];
      stage.runs_short = lines_.disjunction(
          std::vector{stage.move->borrows.back(), stages[at + 1].runs_short.name});
      std::map<int64_t, Line> lemmas;
      for (const auto &[value, node] : stage.nodes) {
        thresholds_.control.check();
        std::vector<Name> goal{-node->name, -stage.runs_short.name};
        for (size_t i = 0; i < stage.bits.size(); i++)
          goal.push_back(value >> i & 1 ? -stage.bits[i] : stage.bits[i]);
        const auto finish = [&, value = value, node = node](bool is_true) {
          thresholds_.offer_down(*stage.layer, *node, is_true);
          for (const std::vector<Line> &gate : stage.move->gates) lines_.by(gate);
          const int64_t left = value - (is_true ? 0 : multiple.factor * stage.layer->weight);
          return lines_.by(stage.runs_short.down).by(later[left]).done();
        };
        goal.push_back(-stage.layer->literal);
        lines_.prove(goal);
        Line if_true = finish(true);
        goal.pop_back();
        lines_.prove(goal).by(if_true);
        lemmas[value] = finish(false);
        lines_.forget(if_true);
      }
      for (auto &entry : later) lines_.forget(entry.second);
      later = std::move(lemmas);
    }

    std::vector<Line> known;  // they rule out that a move from here on runs short
    known.push_back(lines_.prove({-stages[0].runs_short.name})
                        .by(multiple.bdd->holds)
                        .by(later[stock.first])
                        .done());
    lines_.forget(later[stock.first]);
    for (size_t at = 0; at < history.size(); at++) {
      Disjunction &runs_short = stages[at].runs_short;
      give({&known, &runs_short.ups});
      stages[at].move->fits = scripts_.project({stages[at].move->borrows.back()});
      replace(known, scripts_.project({stages[at + 1].runs_short.name}));
      lines_.forget(runs_short.down);
      lines_.forget(runs_short.ups);
    }
    lines_.forget(known);
  }

  Move subtract(const Bits &bits, Name variable, Stock::Losses losses) {
    thresholds_.control.check();
    Move move{variable, {}, {}, {}, {}};
    Name borrow = kNo;
    for (size_t i = 0; i < bits.size(); i++) {
      const Name if_false = bit_of(losses[0], i), if_true = bit_of(losses[1], i);
      const Name lost = if_false == if_true ? if_true : if_true == kYes ? variable : -variable;
      std::vector<Line> &gate = move.gates.emplace_back();
      move.bits.push_back(parity(bits[i], lost, borrow, gate));
      move.borrows.push_back(borrow = majority(-bits[i], lost, borrow, gate));
    }
    return move;
  }

  // These two add the clauses of the result, unless that is one of the inputs.
  Name majority(Name a, Name b, Name c, std::vector<Line> &gate) {
    const std::array<Name, 3> turns[] = {{a, b, c}, {b, c, a}, {c, a, b}};
    for (const auto &[first, second, third] : turns) {
      if (std::abs(first) == std::abs(second)) return first == second ? first : third;
    }
    const Name result = lines_.fresh();
    for (Name sign : {1, -1}) {
      for (const std::array<Name, 3> &turn : turns)
        gate.push_back(lines_.define({-sign * result, sign * turn[0], sign * turn[1]}));
    }
    return result;
  }

  Name parity(Name a, Name b, Name c, std::vector<Line> &gate) {
    for (const auto &[first, second, third] : {std::array{a, b, c}, {b, c, a}, {c, a, b}}) {
      if (std::abs(first) == std::abs(second)) return first == second ? third : -third;
    }
    const Name result = lines_.fresh();
    for (Name sign : {1, -1}) {
      for (Name x : {1, -1}) {
        for (Name y : {1, -1})
          gate.push_back(lines_.define({-sign * result, x * a, y * b, sign * x * y * c}));
      }
    }
    return result;
  }

  void give(std::initializer_list<const std::vector<Line> *> lists) {
    scripts_.clear();
    for (const std::vector<Line> *list : lists) scripts_.give(*list);
  }

  void replace(std::vector<Line> &old, std::vector<Line> fresh) {
    lines_.forget(old);
    old = std::move(fresh);
  }

  void forget(History &history) {
    for (auto &entry : history) {
      for (std::vector<Line> &gate : entry.second.gates) lines_.forget(gate);
      lines_.forget(entry.second.fits);
    }
  }

  Thresholds &thresholds_;
  Lines &lines_;
  Scripts &scripts_;
  const Numbering &places_;
  const Span<Multiple> multiples_;
  const std::vector<Stock> tree_;
};

// About how many values a summand's stock takes, over all its moves.
double values_of(const Stock &stock) {
  int64_t divisor = 0, lost = 0;
  double values = 0, subsets = 1;
  for (const auto &[level, losses] : stock.losses) {
    values +=
        std::min(subsets, double(std::min(lost, stock.first)) / double(divisor | !divisor) + 1);
    lost += losses[0] + losses[1];
    divisor = std::gcd(divisor, losses[0] + losses[1]);
    subsets *= 2;
  }
  return values;
}

}  // namespace

double cost_in_binary(const std::vector<Linear> &summands) {
  const std::vector<Stock> tree = tree_of(summands);
  double cost = 0;
  for (size_t i = 0; i < tree.size(); i++) {
    const double places = double(tree[i].width());
    cost += effort::kLemmasPerPlace * places * double(tree[i].losses.size());
    if (i < summands.size()) cost += effort::kLemmasPerValueAndPlace * places * values_of(tree[i]);
  }
  return cost;
}

Line clause_in_binary(Thresholds &thresholds, Scripts &scripts, const Numbering &places,
                      const std::vector<Linear> &summands, Span<Multiple> multiples,
                      const std::vector<Name> &clause) {
  return BinarySum(thresholds, scripts, places, summands, multiples).prove(clause);
}

}  // namespace pz
