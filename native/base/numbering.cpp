#include "base/numbering.hpp"

#include <algorithm>

namespace pz {

Numbering::Numbering(Span<int32_t> literals, Span<int32_t> preferred) {
  constexpr Level kUnplaced = kNoLevel - 1;
  size_t highest = 0;
  for (int32_t literal : literals) highest = std::max(highest, size_t(std::abs(literal)));
  dense_.assign(std::min(highest, 4 * literals.size() + 1024) + 1, kNoLevel);

  std::vector<int32_t> occurring;
  for (int32_t literal : literals) {
    Level &level = slot(std::abs(literal));
    if (level == kNoLevel) occurring.push_back(std::abs(literal));
    level = kUnplaced;
  }
  std::sort(occurring.begin(), occurring.end());

  for (Span<int32_t> variables : {preferred, Span<int32_t>(occurring)}) {
    for (int32_t variable : variables) {
      if (find(variable) != kUnplaced) continue;
      slot(variable) = size();
      names_.push_back(variable);
    }
  }
}

std::vector<int32_t> Numbering::named(Span<Level> levels) const {
  std::vector<int32_t> variables;
  for (Level level : levels) variables.push_back(name(level));
  return variables;
}

std::vector<bool> Numbering::flags(Span<int32_t> variables) const {
  std::vector<bool> is_listed(size());
  for (int32_t variable : variables) {
    if (const Level level = find(variable); level != kNoLevel) is_listed[level] = true;
  }
  return is_listed;
}

Level &Numbering::slot(int32_t variable) {
  if (size_t(variable) < dense_.size()) return dense_[size_t(variable)];
  return sparse_.try_emplace(variable, kNoLevel).first->second;
}

}  // namespace pz
