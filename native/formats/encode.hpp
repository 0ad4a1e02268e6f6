#pragma once

#include <optional>

#include "base/context.hpp"

namespace pz {

pz_status encode(Context &context, const pz_encode_task &task, pz_encode_result &result);

// An inequality's BDD with its clauses, for a proof that starts from them.
struct EncodedDiagram {
  static constexpr size_t kAlways = SIZE_MAX, kNever = SIZE_MAX - 1;

  struct Node {
    int32_t literal;
    size_t children[2];                    // what must hold if it is false, and if it is true
    int32_t name = 0;                      // 0 for one that holds
    size_t clauses[2] = {kNever, kNever};  // that lead to those
  };

  std::vector<size_t> order;  // of the terms, from the top down
  std::vector<Node> nodes;    // children first
  size_t root = kNever;
  Clauses clauses;
};

// Nothing if it is encoded in another way. The digits are the weights and the bound.
std::optional<EncodedDiagram> diagram_of(Span<int32_t> literals, Span<int64_t> digits,
                                         bool is_roomy, int32_t variables, Control &control);

}  // namespace pz
