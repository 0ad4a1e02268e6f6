// Single passes over a formula's literals, for which Python would be too slow.
#include <algorithm>
#include <numeric>

#include "graph/graph.hpp"

namespace pz {
namespace {

// Union-find over a formula's variables; the lowest of a class leads it.
class Partition {
 public:
  explicit Partition(const Numbering &numbering) : numbering_(numbering), up_(numbering.size()) {
    std::iota(up_.begin(), up_.end(), 0);
  }

  Level leader(int32_t literal) {
    Level at = numbering_.find(std::abs(literal));
    while (up_[at] != at) at = up_[at] = up_[up_[at]];
    return at;
  }

  void join(Span<int32_t> clause) {
    for (int32_t literal : clause) {
      const Level a = leader(clause[0]), b = leader(literal);
      up_[std::max(a, b)] = std::min(a, b);
    }
  }

 private:
  const Numbering &numbering_;
  std::vector<Level> up_;
};

// The negative ones change, as the interface says.
std::vector<int32_t> adopted_labels(const pz_connect_task &task, const Numbering &numbering) {
  constexpr int32_t kNone = -1, kSeveral = -2;
  std::vector<int32_t> labels(task.labels.data, task.labels.data + task.labels.size), loose;
  const auto label = [&](int32_t literal) { return labels[numbering.find(std::abs(literal))]; };
  const auto is_loose = [&](int32_t literal) { return label(literal) < 0; };
  Partition groups(numbering);
  for_each_clause(task.formula, [&](size_t, Span<int32_t> clause) {
    loose.clear();
    std::copy_if(clause.begin(), clause.end(), std::back_inserter(loose), is_loose);
    groups.join(loose);
  });
  std::vector<int32_t> met(labels.size(), kNone);  // by leader
  for_each_clause(task.formula, [&](size_t, Span<int32_t> clause) {
    const int32_t *const member = std::find_if(clause.begin(), clause.end(), is_loose);
    if (member == clause.end()) return;
    int32_t &only = met[groups.leader(*member)];
    for (int32_t literal : clause) {
      if (is_loose(literal) || only == label(literal)) continue;
      only = only == kNone ? label(literal) : kSeveral;
    }
  });
  for (Level level = 0; level < labels.size(); level++) {
    if (const int32_t only = met[groups.leader(numbering.name(level))]; only >= 0)
      labels[level] = only;
  }
  return labels;
}

}  // namespace

pz_status renumber(Context &context, const pz_renumber_task &task, pz_renumber_result &result) {
  const Span<int32_t> literals = view(task.formula.literals);
  const Numbering numbering(literals);
  std::vector<int32_t> renumbered;
  renumbered.reserve(literals.size());
  for (int32_t literal : literals) {
    const int32_t variable = int32_t(numbering.find(std::abs(literal))) + 1;
    renumbered.push_back(literal < 0 ? -variable : variable);
  }
  result.names = context.outputs.give(std::vector<int32_t>(numbering.names()));
  result.literals = context.outputs.give(std::move(renumbered));
  return PZ_DONE;
}

pz_status connect_across(Context &context, const pz_connect_task &task, pz_connect_result &result) {
  const Numbering numbering(view(task.formula.literals));
  if (task.labels.size != numbering.size()) throw std::logic_error("a variable has no label");
  std::vector<int32_t> labels = adopted_labels(task, numbering);
  const auto label = [&](int32_t literal) { return labels[numbering.find(std::abs(literal))]; };
  Partition partition(numbering);
  for_each_clause(task.formula, [&](size_t, Span<int32_t> clause) {
    const auto differs = [&](int32_t literal) { return label(literal) != label(clause[0]); };
    if (std::any_of(clause.begin(), clause.end(), differs)) partition.join(clause);
  });
  std::vector<int32_t> leaders = numbering.names();
  for (int32_t &variable : leaders) variable = numbering.name(partition.leader(variable));
  result = {context.outputs.give(std::move(labels)), context.outputs.give(std::move(leaders))};
  return PZ_DONE;
}

// Components come in the order of their lowest variables; empty clauses go first, as one more.
pz_status split_components(Context &context, const pz_split_task &task, pz_split_result &result) {
  const pz_formula &formula = task.formula;
  const Numbering numbering(view(formula.literals));
  Partition partition(numbering);
  std::vector<Span<int32_t>> clauses;
  clauses.reserve(formula.sizes.size);
  for_each_clause(formula, [&](size_t, Span<int32_t> clause) {
    clauses.push_back(clause);
    partition.join(clause);
  });

  const auto component = [&](Span<int32_t> clause) {
    return clause.empty() ? 0 : partition.leader(clause[0]) + 1;
  };
  std::vector<size_t> starts(numbering.size() + 2), sorted(clauses.size());
  for (Span<int32_t> clause : clauses) starts[component(clause) + 1]++;
  std::vector<int32_t> counts;
  for (size_t count : starts) {
    if (count) counts.push_back(int32_t(count));
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (size_t i = 0; i < clauses.size(); i++) sorted[starts[component(clauses[i])]++] = i;
  Clauses split;
  split.reserve(clauses.size(), formula.literals.size);
  for (size_t i : sorted) split.add(clauses[i], id_of(formula, i));
  result = {context.outputs.give(std::move(split)), context.outputs.give(std::move(counts))};
  return PZ_DONE;
}

}  // namespace pz
