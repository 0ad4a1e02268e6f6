#include "verifier/thresholds.hpp"

#include <algorithm>

#include "base/intervals.hpp"
#include "base/memo.hpp"
#include "formula/constraint.hpp"

namespace pz {
namespace {

Name falsified(const Layer &layer, bool is_true) {
  return is_true ? -layer.literal : layer.literal;
}

}  // namespace

ThresholdBdd Thresholds::make(Span<Weighted> terms, int64_t bound) {
  Layer *top = nullptr;
  for (size_t i = terms.size(); i-- > 0;) {
    const auto [literal, weight] = terms[i];
    const auto [entry, is_new] = layers_.try_emplace(
        {literal, weight, top}, Layer{literal, weight, weight + (top ? top->total : 0), top});
    if (is_new && top) top->users++;
    top = &entry->second;
  }
  if (top) top->users++;
  return {top, at(top, bound), {}};
}

void Thresholds::forget(ThresholdBdd &bdd) {
  lines.forget(bdd.holds);
  for (Layer *layer = std::exchange(bdd.top, nullptr); layer && !--layer->users;) {
    forget_nodes(*layer);
    Layer *const next = layer->next;
    layers_.erase({layer->literal, layer->weight, next});
    layer = next;
  }
}

void Thresholds::forget_nodes(Layer &layer) {
  control.check();
  for (auto &entry : layer.nodes) {
    const Threshold &node = entry.second;
    if (node.weaker) lines.forget(node.weakening, {-node.name, node.weaker->name});
    lines.forget(node.loosening, {-node.name, node.children[1]->name});
    for (bool is_true : {false, true}) {
      const Name child = node.children[is_true]->name;
      lines.forget(node.downs[is_true], {-node.name, falsified(layer, is_true), child});
      lines.forget(node.ups[is_true], {node.name, falsified(layer, is_true), -child});
    }
  }
  nodes_ -= layer.nodes.size();
}

Threshold *Thresholds::at(Layer *layer, int64_t need) {
  if (need <= 0) return &always;
  const auto make_node = [&](const Layer &own, Threshold &if_false, Threshold &if_true) {
    return define(own, if_false, if_true);
  };
  return &node_for(layer, need, always, never, make_node);
}

Threshold Thresholds::define(const Layer &layer, Threshold &if_false, Threshold &if_true) {
  nodes_++;
  if (nodes_ % 1024 == 0) {
    control.check();
    account_.resize(160 * nodes_);
  }
  Threshold node{if_false.name, 0, 0, {&if_false, &if_true}};
  if (&if_false == &if_true) return node;
  node.name = lines.fresh();
  for (bool is_true : {false, true}) {
    node.downs[is_true] =
        lines.define({-node.name, falsified(layer, is_true), node.children[is_true]->name}).id;
  }
  for (bool is_true : {false, true}) {
    node.ups[is_true] =
        lines.define({node.name, falsified(layer, is_true), -node.children[is_true]->name}).id;
  }
  return node;
}

void Thresholds::offer_down(const Layer &layer, const Threshold &node, bool is_true) {
  lines.by_names(node.downs[is_true],
                 {-node.name, falsified(layer, is_true), node.children[is_true]->name});
}

void Thresholds::offer_up(const Layer &layer, const Threshold &node, bool is_true) {
  lines.by_names(node.ups[is_true],
                 {node.name, falsified(layer, is_true), -node.children[is_true]->name});
}

void Thresholds::prepare_weakening(Layer *layer, Threshold *from, const Threshold *to) {
  if (from->highest < to->highest) throw std::logic_error("a sum is weaker than it should be");
  if (from == &never || to == &always) return;
  for (; from != to; from = from->weaker) {
    if (from->weaker && from->weaker->highest >= to->highest) continue;
    if (from->weaker) lines.forget(from->weakening, {-from->name, from->weaker->name});
    Threshold *const next = from->weaker = &std::prev(layer->nodes.find(from->highest))->second;
    from->weakening = by_cases(
        {-from->name, next->name}, layer->literal,
        [&](bool is_true) { return is_closed(*from, is_true, *next); },
        [&](bool is_true) {
          prepare_weakening(layer->next, from->children[is_true], next->children[is_true]);
        },
        [&](bool is_true) {
          offer_down(*layer, *from, is_true);
          offer_weakening(from->children[is_true], next->children[is_true]);
          offer_up(*layer, *next, is_true);
        });
  }
}

void Thresholds::offer_weakening(const Threshold *from, const Threshold *to) {
  if (from == &never || to == &always) return;
  for (; from != to; from = from->weaker)
    lines.by_names(from->weakening, {-from->name, from->weaker->name});
}

Id Thresholds::loosening(Layer &layer, Threshold &node) {
  if (node.loosening) return node.loosening;
  Threshold *const same = node.children[0], *const less = node.children[1];
  prepare_weakening(layer.next, same, less);
  lines.prove({-node.name, less->name});
  offer_down(layer, node, true);
  offer_down(layer, node, false);
  offer_weakening(same, less);
  return node.loosening = lines.write();
}

Line Thresholds::clause_of(const ThresholdBdd &bdd, std::vector<Name> clause) {
  std::sort(clause.begin(), clause.end());
  const auto walk = [&](auto visit) {
    Threshold *node = bdd.root;
    for (Layer *layer = bdd.top; node != &never; layer = layer->next) {
      if (node == &always) throw std::logic_error("a clause does not follow from its inequality");
      const bool is_false = std::binary_search(clause.begin(), clause.end(), layer->literal);
      visit(*layer, *node, is_false);
      node = node->children[!is_false];
    }
  };
  walk([&](Layer &layer, Threshold &node, bool is_false) { is_false || loosening(layer, node); });
  lines.prove(clause).by(bdd.holds);
  walk([&](Layer &layer, Threshold &node, bool is_false) {
    is_false ? offer_down(layer, node, false)
             : void(lines.by_names(node.loosening, {-node.name, node.children[1]->name}));
  });
  return lines.done();
}

void Thresholds::hold_by_clause(ThresholdBdd &bdd, const Line &clause) {
  lines.prove({bdd.root->name});
  const Threshold *node = bdd.root;
  for (Layer *layer = bdd.top; layer; layer = layer->next, node = node->children[0]) {
    offer_up(*layer, *node, true);
    offer_up(*layer, *node, false);
  }
  bdd.holds = lines.by(clause).done();
}

void Thresholds::hold_by_bdd(ThresholdBdd &bdd, const ProvedBdd &source) {
  Memo<Id> known(control);
  std::vector<std::tuple<Id, Name, Name>> written;
  const auto link = [&](const auto &itself, uint32_t at, Layer *layer,
                        const Threshold &node) -> Id {
    if (at == 1 || &node == &always) return 0;
    require_sound(at && &node != &never);
    const Memo<Id>::Key key{at, reinterpret_cast<intptr_t>(&node), 0};
    if (const Id *id = known.find(key)) return *id;
    const ProvedBdd::Fork &fork = source.forks[at];
    const bool is_here = fork.variable == std::abs(layer->literal), flips = layer->literal < 0;
    const auto child = [&](bool is_true) { return is_here ? fork.children[is_true != flips] : at; };
    Id below = 0;
    const Id id = by_cases(
        {-fork.name, node.name}, layer->literal, [](bool) { return false; },
        [&](bool is_true) {
          below = itself(itself, child(is_true), layer->next, *node.children[is_true]);
        },
        [&](bool is_true) {
          if (is_here) lines.by(fork.downs[is_true != flips]);
          lines.by_names(below, {-source.forks[child(is_true)].name, node.children[is_true]->name});
          offer_up(*layer, node, is_true);
        });
    written.emplace_back(id, -fork.name, node.name);
    return known.put(key, id);
  };
  const Id id = link(link, source.root, bdd.top, *bdd.root);
  lines.prove({bdd.root->name}).by(source.holds);
  bdd.holds = lines.by_names(id, {-source.forks[source.root].name, bdd.root->name}).done();
  for (const auto &[lemma, first, second] : written) lines.forget(lemma, {first, second});
}

}  // namespace pz
