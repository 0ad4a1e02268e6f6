// The per-step reports behind the progress callback and the trace.
#pragma once

#include "base/context.hpp"
#include "diagram/build.hpp"
#include "diagram/walk.hpp"

namespace pz {

Size size_of(Ref ref, Walk &walk);

// A variable that a unit clause has fixed, with the size of the listed clauses that are left.
void report_fixed(Context &context, int32_t literal, size_t literals, size_t clauses);

class Reporter {
 public:
  Reporter(Context &context, const Numbering &numbering, const Store &store, Walk &walk,
           int32_t highest = INT32_MAX)
      : context_(context), numbering_(numbering), store_(store), walk_(walk), highest_(highest) {}

  bool enabled() const { return context_.setup.report_steps; }
  // Describes the diagrams while they are at hand; send follows when the formula has changed.
  void describe_resolution(Ref positive, Ref negative, Ref resolvents);
  void describe_conjunction(Ref left, Ref right, Ref result);
  // A listed clause counts as a chain of its own: a node for each literal.
  void describe_resolution(const Size &positive, const Size &negative,
                           const ClauseList &resolvents);
  void send(Span<Level> variables, const Size &formula);

 private:
  Context &context_;
  const Numbering &numbering_;
  const Store &store_;
  Walk &walk_;
  const int32_t highest_;  // of the variables that are reported
  StepReport report_;
};

}  // namespace pz
