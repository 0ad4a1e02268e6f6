// What two summands still need from some variable on decides what their sum does. So there is a
// lemma for each pair of their nodes, which follows from those of the next variable.
#include "verifier/addition.hpp"

#include <algorithm>

#include "base/memo.hpp"

namespace pz {
namespace {

class Addition {
 public:
  struct Lemma {
    Threshold *sum;
    Id id;
  };

  Addition(Ladders &ladders, const Numbering &places, Multiple first, Span<Multiple> others,
           Rung *sum, int64_t divisor, Rung *assumed = nullptr)
      : ladders_(ladders),
        lines_(ladders.lines),
        factor_(first.factor),
        divisor_(divisor),
        known_(ladders.control) {
    const auto place = [&](const Rung *rung) {
      return rung ? places.find(int32_t(std::abs(rung->literal))) : kNoLevel;
    };
    Stage stage{{first.ladder->top, assumed, sum}};
    stage.factor = 1;
    for (const Multiple *next = others.begin();;) {
      stage.starting = nullptr;
      while (next != others.end() && !next->ladder->top) next++;  // it says nothing
      if (!stage.rungs[1] && next != others.end()) {
        stage.starting = next->ladder, stage.rungs[1] = next->ladder->top;
        stage.factor = next++->factor;
      }
      const Level level =
          std::min({place(stage.rungs[0]), place(stage.rungs[1]), place(stage.rungs[2])});
      for (int side = 0; side < 3; side++)
        stage.is_here[side] = level != kNoLevel && place(stage.rungs[side]) == level;
      stage.variable = level == kNoLevel ? 0 : places.name(level);
      stages_.push_back(stage);
      if (level == kNoLevel) break;
      for (int side = 0; side < 3; side++) {
        if (stage.is_here[side]) stage.rungs[side] = stage.rungs[side]->next;
      }
    }
    for (size_t i = stages_.size() - 1; i-- > 0;) {
      const Stage &below = stages_[i + 1];
      stages_[i].excess = below.excess + std::max(gain(stages_[i], false), gain(stages_[i], true)) -
                          (below.starting ? below.factor * below.starting->root->highest : 0);
    }
  }

  // The second is `always` unless one of the others has begun above this stage.
  Lemma prove(size_t i, Threshold *a, Threshold *given) {
    const Stage &stage = stages_[i];
    Threshold *const b = stage.starting ? stage.starting->root : given;
    if (a == &ladders_.never || given == &ladders_.never) return {&ladders_.never, 0};
    const Memo<Lemma>::Key key{int64_t(i), a->highest, b->highest};
    if (const Lemma *lemma = known_.find(key)) return *lemma;
    const int64_t need = factor_ * a->highest + stage.factor * b->highest - stage.excess;
    Threshold *const c = ladders_.at(stage.rungs[2], need > 0 ? (need - 1) / divisor_ + 1 : 0);
    if (c == &ladders_.always || c->name == a->name || c->name == given->name) return {c, 0};

    Threshold *const nodes[3] = {a, b, c};
    const auto value = [&](int side, bool is_true) {
      return is_true == (stage.rungs[side]->literal > 0);
    };
    const auto child = [&](int side, bool is_true) {
      return stage.is_here[side] ? nodes[side]->children[value(side, is_true)] : nodes[side];
    };
    const auto is_closed = [&](bool is_true) {
      return child(0, is_true) == &ladders_.never || child(1, is_true) == &ladders_.never ||
             child(2, is_true) == &ladders_.always;
    };
    Lemma below{};
    const Id id = ladders_.by_cases(
        {-a->name, -given->name, c->name}, stage.variable, is_closed,
        [&](bool is_true) {
          if (is_closed(is_true)) return;
          below = prove(i + 1, child(0, is_true), child(1, is_true));
          ladders_.prepare_weakening(stages_[i + 1].rungs[2], below.sum, child(2, is_true));
        },
        [&](bool is_true) {
          if (stage.starting) lines_.by(stage.starting->holds);
          for (int side = 0; side < 2; side++) {
            if (stage.is_here[side])
              ladders_.offer_down(*stage.rungs[side], *nodes[side], value(side, is_true));
          }
          if (!is_closed(is_true)) {
            lines_.by_names(below.id,
                            {-child(0, is_true)->name, -child(1, is_true)->name, below.sum->name});
            ladders_.offer_weakening(below.sum, child(2, is_true));
          }
          if (stage.is_here[2]) ladders_.offer_up(*stage.rungs[2], *c, value(2, is_true));
        });
    written_.push_back({id, {-a->name, -given->name, c->name}});
    return known_.put(key, {c, id});
  }

  void forget() {
    for (const auto &[id, names] : written_) lines_.forget(id, {names.data(), names.size()});
  }

 private:
  // A variable of any of the three: the first summand, one of the others, and the sum.
  struct Stage {
    Rung *rungs[3];  // the first of each from here on
    bool is_here[3] = {};
    Name variable = 0;
    const Ladder *starting = nullptr;
    int64_t factor = 0;  // of the other summand
    int64_t excess = 0;  // the most that the summands can meet beyond the sum, from here on
  };

  int64_t gain(const Stage &stage, bool is_true) const {
    const int64_t factors[3] = {factor_, stage.factor, -divisor_};
    int64_t total = 0;
    for (int side = 0; side < 3; side++) {
      if (stage.is_here[side] && is_true == (stage.rungs[side]->literal > 0))
        total += factors[side] * stage.rungs[side]->weight;
    }
    return total;
  }

  Ladders &ladders_;
  Lines &lines_;
  const int64_t factor_, divisor_;
  std::vector<Stage> stages_;
  Memo<Lemma> known_;
  std::vector<std::pair<Id, std::array<Name, 3>>> written_;
};

}  // namespace

void hold_by_adding(Ladders &ladders, const Numbering &places, Multiple first,
                    Span<Multiple> others, Ladder &sum, int64_t divisor) {
  const auto is_false = [&](const Multiple &each) { return each.ladder->root == &ladders.never; };
  if (is_false(first) || std::any_of(others.begin(), others.end(), is_false))
    return;  // all is proved
  Addition addition(ladders, places, first, others, sum.top, divisor);
  Threshold *const a = first.ladder->root;
  const Addition::Lemma lemma = addition.prove(0, a, &ladders.always);
  ladders.prepare_weakening(sum.top, lemma.sum, sum.root);
  ladders.lines.prove({sum.root->name}).by(first.ladder->holds);
  ladders.lines.by_names(lemma.id, {-a->name, lemma.sum->name});
  ladders.offer_weakening(lemma.sum, sum.root);
  sum.holds = ladders.lines.done();
  addition.forget();
}

void hold_by_lifting(Ladders &ladders, const Numbering &places, const Ladder &first,
                     Ladders::Weighted term, const Ladder &forced, const std::vector<Line> &clauses,
                     Ladder &sum) {
  Lines &lines = ladders.lines;
  Ladder single = ladders.make({&term, 1}, term.weight);
  std::vector<std::pair<const Rung *, const Threshold *>> spine;
  const Threshold *node = forced.root;
  for (const Rung *rung = forced.top; rung; rung = rung->next, node = node->children[1])
    spine.emplace_back(rung, node);
  std::vector<Line> cases;
  for (bool is_true : {false, true}) {
    const Ladder &from = is_true ? first : forced;
    Threshold *const assumed = is_true ? single.root : &ladders.always;
    Addition addition(ladders, places, {&from, 1}, {}, sum.top, 1, is_true ? single.top : nullptr);
    const Addition::Lemma lemma = addition.prove(0, from.root, assumed);
    ladders.prepare_weakening(sum.top, lemma.sum, sum.root);
    lines.prove({sum.root->name, is_true ? -term.literal : term.literal});
    if (is_true) {
      lines.by(first.holds);
      ladders.offer_up(*single.top, *single.root, true);
    } else {
      lines.by(clauses);
      for (size_t i = spine.size(); i-- > 0;)
        ladders.offer_up(*spine[i].first, *spine[i].second, true);
    }
    lines.by_names(lemma.id, {-from.root->name, -assumed->name, lemma.sum->name});
    ladders.offer_weakening(lemma.sum, sum.root);
    cases.push_back(lines.done());
    addition.forget();
  }
  sum.holds = lines.prove({sum.root->name}).by(cases).done();
  lines.forget(cases);
  ladders.forget(single);
}

// Insertion sort, from the bottom up. Each node implies one of its terms in the new order.
Ladder reordered(Ladders &ladders, const Numbering &places, Ladder &ladder) {
  using Weighted = Ladders::Weighted;
  struct Image {
    Threshold *node;
    Id id;
  };
  const auto is_above = [&](const Weighted &a, const Weighted &b) {
    return places.find(int32_t(std::abs(a.literal))) < places.find(int32_t(std::abs(b.literal)));
  };
  Lines &lines = ladders.lines;
  std::vector<Rung *> rungs;
  for (Rung *rung = ladder.top; rung; rung = rung->next) rungs.push_back(rung);
  std::vector<Weighted> terms;
  Ladder sorted = ladders.make({}, 0);
  std::map<const Threshold *, Image> images;
  const auto image_of = [&](Threshold *node) {
    const auto found = images.find(node);
    return found == images.end() ? Image{node, 0} : found->second;
  };
  const auto replace_images = [&](std::map<const Threshold *, Image> &&others) {
    for (const auto &[node, image] : images)
      lines.forget(image.id, {-node->name, image.node->name});
    images = std::move(others);
  };
  for (size_t i = rungs.size(); i-- > 0;) {
    Rung &rung = *rungs[i];
    const Weighted term{rung.literal, rung.weight};
    terms.insert(std::upper_bound(terms.begin(), terms.end(), term, is_above), term);
    Ladder longer = ladders.make(terms, 0), single = ladders.make({&term, 1}, rung.weight);
    if (longer.top == &rung) {
      ladders.forget(single), ladders.forget(sorted), sorted = longer;
      continue;
    }
    // With the literal as a summand that is only assumed.
    Addition addition(ladders, places, {&sorted, 1}, {}, longer.top, 1, single.top);
    std::map<const Threshold *, Image> next;
    for (auto &entry : rung.nodes) {
      Threshold &node = entry.second, *const target = ladders.at(longer.top, node.highest);
      Image child{};
      Addition::Lemma lemma{};
      const auto assumed = [&](bool is_true) { return is_true ? single.root : &ladders.always; };
      next[&node] = {
          target, ladders.by_cases(
                      {-node.name, target->name}, rung.literal, [](bool) { return false; },
                      [&](bool is_true) {
                        child = image_of(node.children[is_true]);
                        lemma = addition.prove(0, child.node, assumed(is_true));
                        ladders.prepare_weakening(longer.top, lemma.sum, target);
                      },
                      [&](bool is_true) {
                        ladders.offer_down(rung, node, is_true);
                        ladders.offer_up(*single.top, *single.root, true);
                        lines.by_names(child.id, {-node.children[is_true]->name, child.node->name});
                        lines.by_names(lemma.id, {-child.node->name, -assumed(is_true)->name,
                                                  lemma.sum->name});
                        ladders.offer_weakening(lemma.sum, target);
                      })};
    }
    addition.forget();
    replace_images(std::move(next));
    ladders.forget(single), ladders.forget(sorted), sorted = longer;
  }
  const Image image = image_of(ladder.root);
  sorted.root = image.node;
  lines.prove({sorted.root->name}).by(ladder.holds);
  sorted.holds = lines.by_names(image.id, {-ladder.root->name, sorted.root->name}).done();
  replace_images({});
  ladders.forget(ladder);
  return sorted;
}

}  // namespace pz
