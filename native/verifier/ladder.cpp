#include "verifier/ladder.hpp"

#include <algorithm>

#include "base/intervals.hpp"
#include "base/memo.hpp"
#include "formula/constraint.hpp"

namespace pz {
namespace {

Name falsified(const Rung &rung, bool is_true) { return is_true ? -rung.literal : rung.literal; }

}  // namespace

Ladder Ladders::make(Span<Weighted> terms, int64_t bound) {
  Rung *top = nullptr;
  for (size_t i = terms.size(); i-- > 0;) {
    const auto [literal, weight] = terms[i];
    const auto [entry, is_new] = rungs_.try_emplace(
        {literal, weight, top}, Rung{literal, weight, weight + (top ? top->total : 0), top});
    if (is_new && top) top->users++;
    top = &entry->second;
  }
  if (top) top->users++;
  return {top, at(top, bound), {}};
}

void Ladders::forget(Ladder &ladder) {
  lines.forget(ladder.holds);
  for (Rung *rung = std::exchange(ladder.top, nullptr); rung && !--rung->users;) {
    forget_nodes(*rung);
    Rung *const next = rung->next;
    rungs_.erase({rung->literal, rung->weight, next});
    rung = next;
  }
}

void Ladders::forget_nodes(Rung &rung) {
  control.check();
  for (auto &entry : rung.nodes) {
    const Threshold &node = entry.second;
    if (node.weaker) lines.forget(node.weakening, {-node.name, node.weaker->name});
    lines.forget(node.loosening, {-node.name, node.children[1]->name});
    for (bool is_true : {false, true}) {
      const Name child = node.children[is_true]->name;
      lines.forget(node.downs[is_true], {-node.name, falsified(rung, is_true), child});
      lines.forget(node.ups[is_true], {node.name, falsified(rung, is_true), -child});
    }
  }
  nodes_ -= rung.nodes.size();
}

Threshold *Ladders::at(Rung *rung, int64_t need) {
  if (need <= 0) return &always;
  const auto make_node = [&](const Rung &own, Threshold &if_false, Threshold &if_true) {
    return define(own, if_false, if_true);
  };
  return &node_for(rung, need, always, never, make_node);
}

Threshold Ladders::define(const Rung &rung, Threshold &if_false, Threshold &if_true) {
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
        lines.define({-node.name, falsified(rung, is_true), node.children[is_true]->name}).id;
  }
  for (bool is_true : {false, true}) {
    node.ups[is_true] =
        lines.define({node.name, falsified(rung, is_true), -node.children[is_true]->name}).id;
  }
  return node;
}

void Ladders::offer_down(const Rung &rung, const Threshold &node, bool is_true) {
  lines.by_names(node.downs[is_true],
                 {-node.name, falsified(rung, is_true), node.children[is_true]->name});
}

void Ladders::offer_up(const Rung &rung, const Threshold &node, bool is_true) {
  lines.by_names(node.ups[is_true],
                 {node.name, falsified(rung, is_true), -node.children[is_true]->name});
}

void Ladders::prepare_weakening(Rung *rung, Threshold *from, const Threshold *to) {
  if (from->highest < to->highest) throw std::logic_error("a sum is weaker than it should be");
  if (from == &never || to == &always) return;
  for (; from != to; from = from->weaker) {
    if (from->weaker && from->weaker->highest >= to->highest) continue;
    if (from->weaker) lines.forget(from->weakening, {-from->name, from->weaker->name});
    Threshold *const next = from->weaker = &std::prev(rung->nodes.find(from->highest))->second;
    from->weakening = by_cases(
        {-from->name, next->name}, rung->literal,
        [&](bool is_true) { return is_closed(*from, is_true, *next); },
        [&](bool is_true) {
          prepare_weakening(rung->next, from->children[is_true], next->children[is_true]);
        },
        [&](bool is_true) {
          offer_down(*rung, *from, is_true);
          offer_weakening(from->children[is_true], next->children[is_true]);
          offer_up(*rung, *next, is_true);
        });
  }
}

void Ladders::offer_weakening(const Threshold *from, const Threshold *to) {
  if (from == &never || to == &always) return;
  for (; from != to; from = from->weaker)
    lines.by_names(from->weakening, {-from->name, from->weaker->name});
}

Id Ladders::loosening(Rung &rung, Threshold &node) {
  if (node.loosening) return node.loosening;
  Threshold *const same = node.children[0], *const less = node.children[1];
  prepare_weakening(rung.next, same, less);
  lines.prove({-node.name, less->name});
  offer_down(rung, node, true);
  offer_down(rung, node, false);
  offer_weakening(same, less);
  return node.loosening = lines.write();
}

Line Ladders::clause_of(const Ladder &ladder, std::vector<Name> clause) {
  std::sort(clause.begin(), clause.end());
  const auto walk = [&](auto visit) {
    Threshold *node = ladder.root;
    for (Rung *rung = ladder.top; node != &never; rung = rung->next) {
      if (node == &always) throw std::logic_error("a clause does not follow from its inequality");
      const bool is_false = std::binary_search(clause.begin(), clause.end(), rung->literal);
      visit(*rung, *node, is_false);
      node = node->children[!is_false];
    }
  };
  walk([&](Rung &rung, Threshold &node, bool is_false) { is_false || loosening(rung, node); });
  lines.prove(clause).by(ladder.holds);
  walk([&](Rung &rung, Threshold &node, bool is_false) {
    is_false ? offer_down(rung, node, false)
             : void(lines.by_names(node.loosening, {-node.name, node.children[1]->name}));
  });
  return lines.done();
}

void Ladders::hold_by_clause(Ladder &ladder, const Line &clause) {
  lines.prove({ladder.root->name});
  const Threshold *node = ladder.root;
  for (Rung *rung = ladder.top; rung; rung = rung->next, node = node->children[0])
    offer_up(*rung, *node, true), offer_up(*rung, *node, false);
  ladder.holds = lines.by(clause).done();
}

void Ladders::hold_by_bdd(Ladder &ladder, const ProvedBdd &bdd) {
  Memo<Id> known(control);
  std::vector<std::tuple<Id, Name, Name>> written;
  const auto link = [&](const auto &itself, uint32_t at, Rung *rung, const Threshold &node) -> Id {
    if (at == 1 || &node == &always) return 0;
    require_sound(at && &node != &never);
    const Memo<Id>::Key key{at, reinterpret_cast<intptr_t>(&node), 0};
    if (const Id *id = known.find(key)) return *id;
    const ProvedBdd::Fork &fork = bdd.forks[at];
    const bool is_here = fork.variable == std::abs(rung->literal), flips = rung->literal < 0;
    const auto child = [&](bool is_true) { return is_here ? fork.children[is_true != flips] : at; };
    Id below = 0;
    const Id id = by_cases(
        {-fork.name, node.name}, rung->literal, [](bool) { return false; },
        [&](bool is_true) {
          below = itself(itself, child(is_true), rung->next, *node.children[is_true]);
        },
        [&](bool is_true) {
          if (is_here) lines.by(fork.downs[is_true != flips]);
          lines.by_names(below, {-bdd.forks[child(is_true)].name, node.children[is_true]->name});
          offer_up(*rung, node, is_true);
        });
    written.emplace_back(id, -fork.name, node.name);
    return known.put(key, id);
  };
  const Id id = link(link, bdd.root, ladder.top, *ladder.root);
  lines.prove({ladder.root->name}).by(bdd.holds);
  ladder.holds = lines.by_names(id, {-bdd.forks[bdd.root].name, ladder.root->name}).done();
  for (const auto &[lemma, first, second] : written) lines.forget(lemma, {first, second});
}

}  // namespace pz
