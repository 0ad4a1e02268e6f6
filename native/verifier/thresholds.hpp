// Inequalities in a proof, each as its BDD. As base/intervals.hpp explains, the BDD has a layer for
// each term, and a node there stands for an interval of needs. Here a node is a threshold: a fresh
// variable of the proof that says that the terms from its layer down meet the need.
//
// The thresholds of a layer are ordered by their needs. So one lemma for each says that it implies
// the next weaker one, and a sum that overshoots costs only hints.
#pragma once

#include <map>
#include <tuple>

#include "proof/lines.hpp"

namespace pz {

struct Threshold {
  Name name;
  int64_t lowest, highest;  // of the needs that it stands for
  Threshold *children[2];   // if the layer's literal is false, and if it is true
  Id downs[2] = {}, ups[2] = {};
  Threshold *weaker = nullptr;
  Id weakening = 0, loosening = 0;  // it implies the weaker one; its child for a true literal
};

struct Layer {
  Name literal;
  int64_t weight, total;  // its own, and that of all from here down
  Layer *next;
  size_t users = 0;
  std::map<int64_t, Threshold> nodes = {};  // by their highest needs
};

struct ThresholdBdd {
  Layer *top = nullptr;
  Threshold *root = nullptr;
  Line holds;  // the unit clause of the root
};

// A BDD whose nodes the proof has names for. Nodes 0 and 1 are true and false.
struct ProvedBdd {
  struct Fork {
    Name name = kNo, variable = 0;
    uint32_t children[2] = {};  // if the variable is false, and if it is true
    Line downs[2] = {};         // each leads to that child
  };

  ProvedBdd() : forks(2) { forks[0].name = kYes; }

  std::vector<Fork> forks;
  uint32_t root = 0;
  Line holds;
};

class Thresholds {
 public:
  struct Weighted {
    Name literal;
    int64_t weight;
  };

  Thresholds(Lines &its_lines, Control &its_control)
      : lines(its_lines), control(its_control), account_(control) {}

  // The new BDD is not yet known to hold. BDDs that end alike share their lower layers.
  ThresholdBdd make(Span<Weighted> terms, int64_t bound);
  void forget(ThresholdBdd &bdd);

  void hold_by_clause(ThresholdBdd &bdd, const Line &clause);
  // At most one literal is false; clash(a, b) is the clause of the two.
  template <class Clash>
  void hold_by_clashes(ThresholdBdd &bdd, Clash clash);
  // Gives up unless the source, whose variables are in the same order, implies the BDD.
  void hold_by_bdd(ThresholdBdd &bdd, const ProvedBdd &source);
  // Derives the clause from a BDD that holds, and that can't if all these literals are false.
  Line clause_of(const ThresholdBdd &bdd, std::vector<Name> clause);

  Threshold *at(Layer *layer, int64_t need);
  // If the node holds and the layer's literal has this value, so does that child; and back.
  void offer_down(const Layer &layer, const Threshold &node, bool is_true);
  void offer_up(const Layer &layer, const Threshold &node, bool is_true);
  // The steps to a weaker node of the layer. Nothing else is prepared between the two calls.
  void prepare_weakening(Layer *layer, Threshold *from, const Threshold *to);
  void offer_weakening(const Threshold *from, const Threshold *to);

  // A case whose clauses refute it at once is closed, and needs no step of its own.
  template <class IsClosed, class Prepare, class Offer>
  Id by_cases(std::initializer_list<Name> goal, Name literal, IsClosed is_closed, Prepare prepare,
              Offer offer);

  Threshold always{kYes, INT64_MIN / 2, 0, {&always, &always}};
  Threshold never{kNo, 1, INT64_MAX / 2, {&never, &never}};
  Lines &lines;
  Control &control;

 private:
  bool is_closed(const Threshold &premise, bool is_true, const Threshold &goal) const {
    return premise.children[is_true] == &never || goal.children[is_true] == &always;
  }
  // Gives the node a variable of the proof, unless its children are the same.
  Threshold define(const Layer &layer, Threshold &if_false, Threshold &if_true);
  Id loosening(Layer &layer, Threshold &node);
  void forget_nodes(Layer &layer);

  std::map<std::tuple<Name, int64_t, Layer *>, Layer> layers_;
  Reservation account_;
  size_t nodes_ = 0;
};

template <class IsClosed, class Prepare, class Offer>
Id Thresholds::by_cases(std::initializer_list<Name> goal, Name literal, IsClosed is_closed,
                        Prepare prepare, Offer offer) {
  // The goal may decide the literal, where that is its own name.
  const auto is_out = [&](bool is_true) {
    return std::count(goal.begin(), goal.end(), is_true ? literal : -literal);
  };
  const bool first = is_out(true) || !(is_out(false) || is_closed(false));
  const bool needs_step = first && !is_out(true) && !is_closed(true);
  ShortList<Name, 4> one_case(goal.begin(), goal.end());
  one_case.push_back(-literal);
  Id step = 0;
  if (needs_step) {
    prepare(true);
    lines.prove(one_case);
    offer(true);
    step = lines.write();
  }
  prepare(!first);
  lines.prove(goal);
  lines.by_names(step, one_case);
  if (!needs_step && !is_out(first)) offer(first);
  offer(!first);
  const Id id = lines.write();
  lines.forget(step, one_case);
  return id;
}

// From the bottom up: if this literal is false, all below it are true.
template <class Clash>
void Thresholds::hold_by_clashes(ThresholdBdd &bdd, Clash clash) {
  std::vector<std::pair<Layer *, Threshold *>> spine;
  Threshold *node = bdd.root;
  for (Layer *layer = bdd.top; node != &always; layer = layer->next, node = node->children[1])
    spine.emplace_back(layer, node);
  for (size_t i = spine.size(); i-- > 0;) {
    const auto [layer, own] = spine[i];
    std::vector<Line> clashes;
    for (Layer *lower = layer->next; lower; lower = lower->next)
      clashes.push_back(clash(layer->literal, lower->literal));
    lines.prove({own->name}).by(bdd.holds);
    offer_up(*layer, *own, true);
    lines.by(clashes);
    offer_up(*layer, *own, false);
    const Threshold *all = own->children[0];
    for (Layer *lower = layer->next; lower; lower = lower->next, all = all->children[1])
      offer_up(*lower, *all, true);
    Line holds = lines.done();
    lines.forget(clashes);
    lines.forget(bdd.holds);
    bdd.holds = std::move(holds);
  }
}

}  // namespace pz
