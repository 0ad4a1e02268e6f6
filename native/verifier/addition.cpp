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

  Addition(Thresholds &thresholds, const Numbering &places, Multiple first, Span<Multiple> others,
           Layer *sum, int64_t divisor, Layer *assumed = nullptr)
      : thresholds_(thresholds),
        lines_(thresholds.lines),
        factor_(first.factor),
        divisor_(divisor),
        known_(thresholds.control) {
    const auto place = [&](const Layer *layer) {
      return layer ? places.find(int32_t(std::abs(layer->literal))) : kNoLevel;
    };
    Stage stage{{first.bdd->top, assumed, sum}};
    stage.factor = 1;
    for (const Multiple *next = others.begin();;) {
      stage.starting = nullptr;
      while (next != others.end() && !next->bdd->top) next++;  // it says nothing
      if (!stage.layers[1] && next != others.end()) {
        stage.starting = next->bdd;
        stage.layers[1] = next->bdd->top;
        stage.factor = next++->factor;
      }
      const Level level =
          std::min({place(stage.layers[0]), place(stage.layers[1]), place(stage.layers[2])});
      for (int side = 0; side < 3; side++)
        stage.is_here[side] = level != kNoLevel && place(stage.layers[side]) == level;
      stage.variable = level == kNoLevel ? 0 : places.name(level);
      stages_.push_back(stage);
      if (level == kNoLevel) break;
      for (int side = 0; side < 3; side++) {
        if (stage.is_here[side]) stage.layers[side] = stage.layers[side]->next;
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
    if (a == &thresholds_.never || given == &thresholds_.never) return {&thresholds_.never, 0};
    const Memo<Lemma>::Key key{int64_t(i), a->highest, b->highest};
    if (const Lemma *lemma = known_.find(key)) return *lemma;
    const int64_t need = factor_ * a->highest + stage.factor * b->highest - stage.excess;
    Threshold *const c = thresholds_.at(stage.layers[2], need > 0 ? (need - 1) / divisor_ + 1 : 0);
    if (c == &thresholds_.always || c->name == a->name || c->name == given->name) return {c, 0};

    Threshold *const nodes[3] = {a, b, c};
    const auto value = [&](int side, bool is_true) {
      return is_true == (stage.layers[side]->literal > 0);
    };
    const auto child = [&](int side, bool is_true) {
      return stage.is_here[side] ? nodes[side]->children[value(side, is_true)] : nodes[side];
    };
    const auto is_closed = [&](bool is_true) {
      return child(0, is_true) == &thresholds_.never || child(1, is_true) == &thresholds_.never ||
             child(2, is_true) == &thresholds_.always;
    };
    Lemma below{};
    const Id id = thresholds_.by_cases(
        {-a->name, -given->name, c->name}, stage.variable, is_closed,
        [&](bool is_true) {
          if (is_closed(is_true)) return;
          below = prove(i + 1, child(0, is_true), child(1, is_true));
          thresholds_.prepare_weakening(stages_[i + 1].layers[2], below.sum, child(2, is_true));
        },
        [&](bool is_true) {
          if (stage.starting) lines_.by(stage.starting->holds);
          for (int side = 0; side < 2; side++) {
            if (stage.is_here[side])
              thresholds_.offer_down(*stage.layers[side], *nodes[side], value(side, is_true));
          }
          if (!is_closed(is_true)) {
            lines_.by_names(below.id,
                            {-child(0, is_true)->name, -child(1, is_true)->name, below.sum->name});
            thresholds_.offer_weakening(below.sum, child(2, is_true));
          }
          if (stage.is_here[2]) thresholds_.offer_up(*stage.layers[2], *c, value(2, is_true));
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
    Layer *layers[3];  // the first of each from here on
    bool is_here[3] = {};
    Name variable = 0;
    const ThresholdBdd *starting = nullptr;
    int64_t factor = 0;  // of the other summand
    int64_t excess = 0;  // the most that the summands can meet beyond the sum, from here on
  };

  int64_t gain(const Stage &stage, bool is_true) const {
    const int64_t factors[3] = {factor_, stage.factor, -divisor_};
    int64_t total = 0;
    for (int side = 0; side < 3; side++) {
      if (stage.is_here[side] && is_true == (stage.layers[side]->literal > 0))
        total += factors[side] * stage.layers[side]->weight;
    }
    return total;
  }

  Thresholds &thresholds_;
  Lines &lines_;
  const int64_t factor_, divisor_;
  std::vector<Stage> stages_;
  Memo<Lemma> known_;
  std::vector<std::pair<Id, std::array<Name, 3>>> written_;
};

}  // namespace

void hold_by_adding(Thresholds &thresholds, const Numbering &places, Multiple first,
                    Span<Multiple> others, ThresholdBdd &sum, int64_t divisor) {
  const auto is_false = [&](const Multiple &each) { return each.bdd->root == &thresholds.never; };
  if (is_false(first) || std::any_of(others.begin(), others.end(), is_false))
    return;  // all is proved
  Addition addition(thresholds, places, first, others, sum.top, divisor);
  Threshold *const a = first.bdd->root;
  const Addition::Lemma lemma = addition.prove(0, a, &thresholds.always);
  thresholds.prepare_weakening(sum.top, lemma.sum, sum.root);
  thresholds.lines.prove({sum.root->name}).by(first.bdd->holds);
  thresholds.lines.by_names(lemma.id, {-a->name, lemma.sum->name});
  thresholds.offer_weakening(lemma.sum, sum.root);
  sum.holds = thresholds.lines.done();
  addition.forget();
}

void hold_by_lifting(Thresholds &thresholds, const Numbering &places, const ThresholdBdd &first,
                     Thresholds::Weighted term, const ThresholdBdd &forced,
                     const std::vector<Line> &clauses, ThresholdBdd &sum) {
  Lines &lines = thresholds.lines;
  ThresholdBdd single = thresholds.make({&term, 1}, term.weight);
  std::vector<std::pair<const Layer *, const Threshold *>> spine;
  const Threshold *node = forced.root;
  for (const Layer *layer = forced.top; layer; layer = layer->next, node = node->children[1])
    spine.emplace_back(layer, node);
  std::vector<Line> cases;
  for (bool is_true : {false, true}) {
    const ThresholdBdd &from = is_true ? first : forced;
    Threshold *const assumed = is_true ? single.root : &thresholds.always;
    Addition addition(thresholds, places, {&from, 1}, {}, sum.top, 1,
                      is_true ? single.top : nullptr);
    const Addition::Lemma lemma = addition.prove(0, from.root, assumed);
    thresholds.prepare_weakening(sum.top, lemma.sum, sum.root);
    lines.prove({sum.root->name, is_true ? -term.literal : term.literal});
    if (is_true) {
      lines.by(first.holds);
      thresholds.offer_up(*single.top, *single.root, true);
    } else {
      lines.by(clauses);
      for (size_t i = spine.size(); i-- > 0;)
        thresholds.offer_up(*spine[i].first, *spine[i].second, true);
    }
    lines.by_names(lemma.id, {-from.root->name, -assumed->name, lemma.sum->name});
    thresholds.offer_weakening(lemma.sum, sum.root);
    cases.push_back(lines.done());
    addition.forget();
  }
  sum.holds = lines.prove({sum.root->name}).by(cases).done();
  lines.forget(cases);
  thresholds.forget(single);
}

// Insertion sort, from the bottom up. Each node implies one of its terms in the new order.
ThresholdBdd reordered(Thresholds &thresholds, const Numbering &places, ThresholdBdd &bdd) {
  using Weighted = Thresholds::Weighted;
  struct Image {
    Threshold *node;
    Id id;
  };
  const auto is_above = [&](const Weighted &a, const Weighted &b) {
    return places.find(int32_t(std::abs(a.literal))) < places.find(int32_t(std::abs(b.literal)));
  };
  Lines &lines = thresholds.lines;
  std::vector<Layer *> layers;
  for (Layer *layer = bdd.top; layer; layer = layer->next) layers.push_back(layer);
  std::vector<Weighted> terms;
  ThresholdBdd sorted = thresholds.make({}, 0);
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
  for (size_t i = layers.size(); i-- > 0;) {
    Layer &layer = *layers[i];
    const Weighted term{layer.literal, layer.weight};
    terms.insert(std::upper_bound(terms.begin(), terms.end(), term, is_above), term);
    ThresholdBdd longer = thresholds.make(terms, 0),
                 single = thresholds.make({&term, 1}, layer.weight);
    if (longer.top == &layer) {
      thresholds.forget(single);
      thresholds.forget(sorted);
      sorted = longer;
      continue;
    }
    // With the literal as a summand that is only assumed.
    Addition addition(thresholds, places, {&sorted, 1}, {}, longer.top, 1, single.top);
    std::map<const Threshold *, Image> next;
    for (auto &entry : layer.nodes) {
      Threshold &node = entry.second, *const target = thresholds.at(longer.top, node.highest);
      Image child{};
      Addition::Lemma lemma{};
      const auto assumed = [&](bool is_true) { return is_true ? single.root : &thresholds.always; };
      next[&node] = {
          target, thresholds.by_cases(
                      {-node.name, target->name}, layer.literal, [](bool) { return false; },
                      [&](bool is_true) {
                        child = image_of(node.children[is_true]);
                        lemma = addition.prove(0, child.node, assumed(is_true));
                        thresholds.prepare_weakening(longer.top, lemma.sum, target);
                      },
                      [&](bool is_true) {
                        thresholds.offer_down(layer, node, is_true);
                        thresholds.offer_up(*single.top, *single.root, true);
                        lines.by_names(child.id, {-node.children[is_true]->name, child.node->name});
                        lines.by_names(lemma.id, {-child.node->name, -assumed(is_true)->name,
                                                  lemma.sum->name});
                        thresholds.offer_weakening(lemma.sum, target);
                      })};
    }
    addition.forget();
    replace_images(std::move(next));
    thresholds.forget(single);
    thresholds.forget(sorted);
    sorted = longer;
  }
  const Image image = image_of(bdd.root);
  sorted.root = image.node;
  lines.prove({sorted.root->name}).by(bdd.holds);
  sorted.holds = lines.by_names(image.id, {-bdd.root->name, sorted.root->name}).done();
  replace_images({});
  thresholds.forget(bdd);
  return sorted;
}

}  // namespace pz
