#include "base/numbering.hpp"

#include <algorithm>

namespace pz {

Numbering::Numbering(Span<int32_t> literals, Span<int32_t> preferred) {
  constexpr Level kUnplaced = kNoLevel - 1;
  size_t highest = 0;
  for (int32_t literal : literals) highest = std::max(highest, size_t(std::abs(literal)));
  dense_.assign(std::min(highest, 4 * literals.size() + 1024) + 1, kNoLevel);

  std::vector<int32_t> scattered;
  for (int32_t literal : literals) {
    if (const int32_t variable = std::abs(literal); size_t(variable) < dense_.size()) {
      dense_[size_t(variable)] = kUnplaced;
    } else if (sparse_.try_emplace(variable, kUnplaced).second) {
      scattered.push_back(variable);
    }
  }
  std::sort(scattered.begin(), scattered.end());

  const auto place = [&](int32_t variable) {
    if (find(variable) != kUnplaced) return;
    (size_t(variable) < dense_.size() ? dense_[size_t(variable)] : sparse_[variable]) = size();
    names_.push_back(variable);
  };
  for (int32_t variable : preferred) place(variable);
  for (size_t variable = 0; variable < dense_.size(); variable++) place(int32_t(variable));
  for (int32_t variable : scattered) place(variable);
}

Level Numbering::find_sparse(int32_t variable) const {
  const auto found = sparse_.find(variable);
  return found == sparse_.end() ? kNoLevel : found->second;
}

std::vector<int32_t> Numbering::named(Span<Level> levels) const {
  std::vector<int32_t> variables;
  for (Level level : levels) variables.push_back(name(level));
  return variables;
}

std::vector<int32_t> Numbering::externals(Span<Lit> literals) const {
  std::vector<int32_t> all;
  for (Lit lit : literals) all.push_back(external(lit));
  return all;
}

std::vector<Lit> Numbering::internals(Span<int32_t> literals) const {
  std::vector<Lit> all;
  for (int32_t literal : literals) {
    if (literal != INT32_MIN && find(std::abs(literal)) != kNoLevel)
      all.push_back(internal(literal));
  }
  return all;
}

std::vector<bool> Numbering::flags(Span<int32_t> variables) const {
  std::vector<bool> is_listed(size());
  for (int32_t variable : variables) {
    if (const Level level = find(variable); level != kNoLevel) is_listed[level] = true;
  }
  return is_listed;
}

}  // namespace pz
