#include "decoding/automaton.hpp"

#include <algorithm>
#include <set>

namespace pz {

Automaton Automaton::read(Span<int32_t> numbers) {
  size_t at = 0;
  const auto below = [&](size_t end) {
    require_sound(at < numbers.size() && numbers[at] >= 0 && size_t(numbers[at]) < end);
    return uint32_t(numbers[at++]);
  };
  Automaton automaton(below(numbers.size()));
  std::vector<bool> has_parent(numbers.size() + 2);
  while (at < numbers.size()) {
    Node node{below(automaton.nodes.size()), below(automaton.nodes.size()), below(1 << 24), {}};
    require_sound(node.states > 1 && node.left && node.left != node.right);
    for (uint32_t child : {node.left, node.right}) {
      require_sound(!child || !has_parent[child]);
      has_parent[child] = true;
    }
    const size_t entries =
        size_t(automaton.nodes[node.left].states - 1) * (automaton.nodes[node.right].states - 1);
    while (node.table.size() < entries) node.table.push_back(below(node.states));
    automaton.nodes.push_back(std::move(node));
  }
  require_sound(automaton.nodes.size() > automaton.inputs + 1);
  for (size_t node = 1; node + 1 < automaton.nodes.size(); node++) require_sound(has_parent[node]);
  return automaton;
}

std::vector<int32_t> Automaton::written() const {
  std::vector<int32_t> numbers{int32_t(inputs)};
  for (size_t i = inputs + 1; i < nodes.size(); i++) {
    for (uint32_t number : {nodes[i].left, nodes[i].right, nodes[i].states})
      numbers.push_back(int32_t(number));
    numbers.insert(numbers.end(), nodes[i].table.begin(), nodes[i].table.end());
  }
  return numbers;
}

template <class Visit>
void Weighing::for_each_entry(const Automaton::Node &node, Visit visit) const {
  const uint32_t rows = automaton_.nodes[node.left].states - 1,
                 columns = automaton_.nodes[node.right].states - 1;
  for (uint32_t a = 0; a <= rows; a++) {
    control_.check();
    if (inside_[node.left][a].weight == kNone) continue;
    for (uint32_t b = 0; b <= columns; b++) {
      if (inside_[node.right][b].weight == kNone) continue;
      visit(a, b, a < rows && b < columns ? node.table[size_t(a) * columns + b] : node.states - 1);
    }
  }
}

Weighing::Weighing(const Automaton &automaton, Span<int64_t> weights, bool of_accepted,
                   Control &control)
    : automaton_(automaton), of_accepted_(of_accepted), control_(control) {
  for (const Automaton::Node &node : automaton.nodes) {
    const size_t place = inside_.size();
    std::vector<Best> best(node.states);
    if (place <= automaton.inputs) {
      best[0].weight = 0;
      if (place) best[1].weight = of_accepted ? weights[place - 1] : -weights[place - 1];
    } else {
      const std::vector<Best> &left = inside_[node.left], &right = inside_[node.right];
      for_each_entry(node, [&](uint32_t a, uint32_t b, uint32_t state) {
        const int64_t weight = left[a].weight + right[b].weight;
        if (weight > best[state].weight) best[state] = {weight, a, b};
      });
    }
    inside_.push_back(std::move(best));
  }
  const std::vector<Best> &root = inside_.back();
  for (size_t state = 0; state < root.size(); state++) {
    if (of_accepted == (state + 1 < root.size()))
      heaviest_ = std::max(heaviest_, root[state].weight);
  }
}

void Weighing::list(uint32_t top, uint32_t its_state, std::vector<int32_t> &chosen) const {
  std::vector<std::pair<uint32_t, uint32_t>> open{{top, its_state}};
  while (!open.empty()) {
    const auto [node, state] = open.back();
    open.pop_back();
    if (node > automaton_.inputs) {
      open.emplace_back(automaton_.nodes[node].left, inside_[node][state].first);
      open.emplace_back(automaton_.nodes[node].right, inside_[node][state].second);
    } else if (state) {
      chosen.push_back(int32_t(node - 1));
    }
  }
}

std::vector<std::vector<Weighing::Best>> Weighing::outsides() const {
  const std::vector<Automaton::Node> &nodes = automaton_.nodes;
  std::vector<std::vector<Best>> outside;
  for (const Automaton::Node &node : nodes) outside.emplace_back(node.states);
  for (size_t state = 0; state < nodes.back().states; state++) {
    if (of_accepted_ == (state + 1 < nodes.back().states)) outside.back()[state].weight = 0;
  }
  for (uint32_t i = uint32_t(nodes.size()); --i > automaton_.inputs;) {
    const Automaton::Node &node = nodes[i];
    for_each_entry(node, [&](uint32_t a, uint32_t b, uint32_t state) {
      const int64_t around = outside[i][state].weight;
      if (around == kNone) return;
      Best &left = outside[node.left][a], &right = outside[node.right][b];
      if (const int64_t weight = around + inside_[node.right][b].weight; weight > left.weight)
        left = {weight, state, b};
      if (const int64_t weight = around + inside_[node.left][a].weight; weight > right.weight)
        right = {weight, state, a};
    });
  }
  return outside;
}

std::vector<int64_t> Weighing::heaviest_where_each_is(bool value) const {
  const std::vector<std::vector<Best>> outside = outsides();
  std::vector<int64_t> each;
  for (uint32_t leaf = 1; leaf <= automaton_.inputs; leaf++) {
    const int64_t around = outside[leaf][value].weight;
    each.push_back(around == kNone ? kNone : around + inside_[leaf][value].weight);
  }
  return each;
}

std::vector<std::vector<int32_t>> Weighing::choices_over(int64_t limit) const {
  const std::vector<Automaton::Node> &nodes = automaton_.nodes;
  const std::vector<std::vector<Best>> outside = outsides();
  std::vector<uint32_t> parents(nodes.size());
  for (uint32_t i = uint32_t(automaton_.inputs + 1); i < nodes.size(); i++)
    parents[nodes[i].left] = parents[nodes[i].right] = i;
  std::set<std::vector<int32_t>> choices;
  for (uint32_t leaf = 1; leaf <= automaton_.inputs; leaf++) {
    for (uint32_t value : {0u, 1u}) {
      if (outside[leaf][value].weight + inside_[leaf][value].weight <= limit) continue;
      control_.check();
      std::vector<int32_t> chosen;
      list(leaf, value, chosen);
      for (uint32_t node = leaf, state = value; node + 1 < nodes.size(); node = parents[node]) {
        const Automaton::Node &parent = nodes[parents[node]];
        list(parent.left == node ? parent.right : parent.left, outside[node][state].second, chosen);
        state = outside[node][state].first;
      }
      std::sort(chosen.begin(), chosen.end());
      choices.insert(std::move(chosen));
    }
  }
  return {choices.begin(), choices.end()};
}

}  // namespace pz
