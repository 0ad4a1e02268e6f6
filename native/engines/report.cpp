#include "engines/report.hpp"

namespace pz {
namespace {

constexpr uint64_t kFewClauses = 16;

std::string field(const Size &size) {
  return ";" + Natural(size.nodes).hex() + " " + size.clauses.hex();
}

}  // namespace

Size size_of(Ref ref, Walk &walk) {
  walk.visit(ref);
  return {walk.paper_nodes(ref), walk.clauses(ref)};
}

void Reporter::describe(Ref first, Ref second, Ref result) {
  if (!enabled()) return;
  const Size size = size_of(result, walk_);
  description_ = field(size_of(first, walk_)) + field(size_of(second, walk_)) + field(size) + ";";
  if (Natural(kFewClauses) < size.clauses) return;
  std::vector<Lit> prefix;
  list_clauses(store_, result, prefix, [&](Span<Lit> clause) { list(clause); });
}

void Reporter::describe(const Size &first, const Size &second, const ClauseList &result) {
  Size size{0, result.size()};
  for (Span<Lit> clause : result) size.nodes += clause.size();
  description_ = field(first) + field(second) + field(size) + ";";
  if (result.size() > kFewClauses) return;
  for (Span<Lit> clause : result) list(clause);
}

void Reporter::list(Span<Lit> clause) {
  for (Lit lit : clause) description_ += std::to_string(numbering_.external(lit)) + " ";
  description_ += "0 ";
}

void Reporter::send(Span<Level> variables, const Size &formula) {
  context_.control.steps.fetch_add(variables.size(), std::memory_order_relaxed);
  if (!enabled()) return;
  std::string line;
  for (Level level : variables) line += std::to_string(numbering_.name(level)) + " ";
  context_.steps.push(line + field(formula) + description_ + "\n");
}

}  // namespace pz
