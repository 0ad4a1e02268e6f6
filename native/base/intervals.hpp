// The reduced BDD of an inequality, by the interval method of Abío, Nieuwenhuis, Oliveras,
// Rodríguez-Carbonell and Mayer-Eichberger (JAIR 2012).
//
// The BDD has a layer for each term. A node says that the terms from its layer down reach some
// weight, which is its need. A whole interval of needs gives the same function, and each node knows
// its interval. So the work follows the size of the BDD, and not that of the weights.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

namespace pz {

// Finds or makes the layer's node for a positive need.
//
// A layer has its term's `weight`, the `total` weight from there down, the `next` layer, and a map
// `nodes` by their highest needs. A node has its `lowest` and `highest` need. make(layer, if_false,
// if_true) returns a new node with these children, and this function fills in the interval.
template <class Layer, class Number, class Node, class Make>
Node &node_for(Layer *layer, const Number &need, Node &always, Node &never, const Make &make) {
  if (!layer || layer->total < need) return never;
  const auto above = layer->nodes.lower_bound(need);
  if (above != layer->nodes.end() && !(need < above->second.lowest)) return above->second;

  // The variables of pz_encode's clauses are numbered in the order of these two calls.
  const Number &weight = layer->weight;
  Node &if_true =
      weight < need ? node_for(layer->next, need - weight, always, never, make) : always;
  Node &if_false = node_for(layer->next, need, always, never, make);

  Node node = make(*layer, if_false, if_true);
  node.lowest = &if_false == &never ? layer->total - weight + 1 : if_false.lowest;
  node.highest = weight;
  if (&if_true != &always) {
    node.lowest = std::max(node.lowest, if_true.lowest + weight);
    node.highest = if_true.highest + weight;
  }
  if (&if_false != &never) node.highest = std::min(node.highest, if_false.highest);
  return layer->nodes.emplace_hint(above, node.highest, node)->second;
}

// Builds the BDD for terms with these weights, from the top down, and a positive bound. The caller
// keeps the nodes: make(term, if_false, if_true) returns its handle for one, whose two children may
// be the same.
template <class Number, class Handle, class Make>
Handle build_by_intervals(const std::vector<Number> &weights, const Number &bound, Handle always,
                          Handle never, Make make) {
  struct Interval {
    Handle handle;
    Number lowest = 0, highest = 0;
  };
  struct PlainLayer {
    Number weight, total;
    PlainLayer *next;
    std::map<Number, Interval> nodes;
  };
  std::vector<PlainLayer> layers(weights.size());
  PlainLayer *top = nullptr;
  for (size_t i = weights.size(); i-- > 0;) {
    layers[i] = {weights[i], top ? top->total + weights[i] : weights[i], top, {}};
    top = &layers[i];
  }
  const auto make_node = [&](const PlainLayer &layer, const Interval &if_false,
                             const Interval &if_true) {
    return Interval{make(size_t(&layer - top), if_false.handle, if_true.handle)};
  };
  Interval true_sink{always}, false_sink{never};
  return node_for(top, bound, true_sink, false_sink, make_node).handle;
}

}  // namespace pz
