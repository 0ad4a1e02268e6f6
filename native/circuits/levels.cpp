#include "circuits/levels.hpp"

#include <utility>

namespace pz {
namespace {

// A new input goes beside the one that it first meets in a gate. So the bits of a third operand
// fall between those of the first two, whichever output the walk starts from.
std::vector<Level> interleave(const Circuit &circuit, const Route &route) {
  const std::vector<uint32_t> depths = circuit.depths();
  const Level head = circuit.levels;
  // A signal's anchor is the input that it takes in last.
  std::vector<Level> next(size_t(head) + 1, kNoLevel), anchors(circuit.levels, kNoLevel);
  Level tail = head;
  const auto place = [&](Level input, Level after) {
    next[input] = std::exchange(next[after], input);
    if (after == tail) tail = input;
    return anchors[input] = input;
  };
  for (uint32_t i : route.gates) {
    const Span<Lit> inputs = circuit.inputs_of(circuit.gates[i]);
    Level shallowest = kNoLevel;
    for (Lit lit : inputs) {
      if (anchors[level_of(lit)] == kNoLevel) continue;
      if (shallowest == kNoLevel || depths[level_of(lit)] < depths[shallowest]) {
        shallowest = level_of(lit);
      }
    }
    Level anchor = shallowest == kNoLevel ? tail : anchors[shallowest];
    for (Lit lit : inputs) {
      if (anchors[level_of(lit)] == kNoLevel) anchor = place(level_of(lit), anchor);
    }
    anchors[level_of(circuit.gates[i].output)] = anchor;
  }
  for (Level input : route.inputs) {
    if (anchors[input] == kNoLevel) place(input, tail);
  }
  std::vector<Level> order;
  for (Level at = next[head]; at != kNoLevel; at = next[at]) order.push_back(at);
  return order;
}

// An operation walks down from its operands' top level until all but one of them have ended. So a
// carry chain is linear with its late inputs on top, and quadratic the other way round.
bool is_better_reversed(const Circuit &circuit, const Route &route,
                        const std::vector<Level> &order) {
  struct Extent {
    int64_t first, last;
  };
  std::vector<Extent> extents(circuit.levels);
  int64_t place = 0, forwards = 0, backwards = 0;
  for (Level input : order) {
    place++;
    extents[input] = {place, place};
  }
  for (uint32_t i : route.gates) {
    const Span<Lit> inputs = circuit.inputs_of(circuit.gates[i]);
    if (inputs.empty()) continue;
    Extent all = extents[level_of(inputs[0])];
    for (size_t k = 1; k < inputs.size(); k++) {
      const Extent its = extents[level_of(inputs[k])];
      forwards += std::min(all.last, its.last) - std::min(all.first, its.first);
      backwards += std::max(all.last, its.last) - std::max(all.first, its.first);
      all = {std::min(all.first, its.first), std::max(all.last, its.last)};
    }
    extents[level_of(circuit.gates[i].output)] = all;
  }
  return backwards <= forwards;
}

}  // namespace

std::vector<Level> order_inputs(const Circuit &circuit, const Route &route, pz_input_order kind) {
  std::vector<Level> order = kind == PZ_INTERLEAVED ? interleave(circuit, route) : route.inputs;
  if (is_better_reversed(circuit, route, order)) std::reverse(order.begin(), order.end());
  return order;
}

}  // namespace pz
