// The per-step reports behind the progress callback and the trace.
#pragma once

#include "base/context.hpp"
#include "diagram/build.hpp"
#include "diagram/walk.hpp"

namespace pz {

struct Size {
  uint64_t nodes = 0;
  Natural clauses;

  void add(const Size &other) {
    nodes += other.nodes;
    clauses.add(other.clauses);
  }
  void subtract(const Size &other) {
    nodes -= other.nodes;
    clauses.subtract(other.clauses);
  }
};

Size size_of(Ref ref, Walk &walk);

// The fields of a line, separated by semicolons: the variables; nodes and clauses of the formula,
// in hex; the same of the two sides and of the result; the result's clauses if they are few.
class Reporter {
 public:
  Reporter(Context &context, const Numbering &numbering, const Store &store, Walk &walk)
      : context_(context), numbering_(numbering), store_(store), walk_(walk) {}

  bool enabled() const { return context_.task.report_steps; }
  // Describes the diagrams while they are at hand; send follows when the formula has changed.
  void describe(Ref first, Ref second, Ref result);
  // A listed clause counts as a chain of its own: a node for each literal.
  void describe(const Size &first, const Size &second, const ClauseList &result);
  void send(Span<Level> variables, const Size &formula);

 private:
  void list(Span<Lit> clause);

  Context &context_;
  const Numbering &numbering_;
  const Store &store_;
  Walk &walk_;
  std::string description_;
};

}  // namespace pz
