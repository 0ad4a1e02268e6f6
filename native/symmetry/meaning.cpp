#include "symmetry/meaning.hpp"

#include <algorithm>

namespace pz {
namespace {

uint64_t fingerprint(const Meaning::Inequality &inequality) {
  uint64_t sum = uint64_t(inequality.bound);
  for (size_t i = 0; i < inequality.literals.size(); i++)
    sum += scrambled(inequality.literals[i] + (uint64_t(inequality.weight(i)) << 32));
  return scrambled(sum);
}

}  // namespace

Permutation::Permutation(std::vector<Move> moves) : moves_(std::move(moves)) {
  for (Move &move : moves_) {
    if (is_negative(move.first)) move = {negated(move.first), negated(move.second)};
  }
  std::sort(moves_.begin(), moves_.end());
  moves_.erase(std::unique(moves_.begin(), moves_.end()), moves_.end());
}

Lit Permutation::operator()(Lit lit) const {
  const Lit variable = positive(level_of(lit));
  const auto at = std::lower_bound(moves_.begin(), moves_.end(), Move{variable, 0});
  return at == moves_.end() || at->first != variable ? lit : at->second ^ is_negative(lit);
}

bool Permutation::is_bijection() const {
  std::vector<Lit> images;
  for (const Move &move : moves_) images.push_back(positive(level_of(move.second)));
  std::sort(images.begin(), images.end());
  for (size_t i = 0; i < images.size(); i++) {
    if (images[i] != moves_[i].first || (i && images[i] == images[i - 1])) return false;
  }
  return true;
}

bool Permutation::is_own_inverse() const {
  return std::all_of(moves_.begin(), moves_.end(),
                     [&](const Move &move) { return (*this)(move.second) == move.first; });
}

bool Meaning::add(Constraint constraint) {
  if (!constraint.bound) return false;
  terms_.clear();
  for (size_t i = 0; i < constraint.literals.size(); i++)
    terms_.emplace_back(constraint.literals[i], constraint.weight(i));
  std::sort(terms_.begin(), terms_.end());
  for (size_t i = 0; i < terms_.size(); i++) {
    constraint.literals[i] = terms_[i].first;
    if (!constraint.weights.empty()) constraint.weights[i] = terms_[i].second;
  }
  return add({constraint.literals, constraint.weights, constraint.bound});
}

bool Meaning::add(const Inequality &inequality) {
  if (!places_.add(fingerprint(inequality), size()) && find(inequality) != kNoIndex) return false;
  entries_.push_back({literals_.size(), weights_.size(), uint32_t(inequality.literals.size()),
                      !inequality.weights.empty(), inequality.bound});
  literals_.insert(literals_.end(), inequality.literals.begin(), inequality.literals.end());
  weights_.insert(weights_.end(), inequality.weights.begin(), inequality.weights.end());
  return true;
}

void Meaning::index(Level levels) {
  account_.resize(80 * size_t(size()) + 12 * length() + 8 * weights_.size() + 16 * size_t(levels));
  images_.resize(2 * size_t(levels));
  std::iota(images_.begin(), images_.end(), 0);
  checked_ = Marks(size());
  occurrences_ = Lists<Index>(images_.size(), [&](auto put) {
    for (Index i = 0; i < size(); i++) {
      for (Lit lit : (*this)[i].literals) put(lit, i);
    }
  });
}

Meaning::Inequality Meaning::operator[](Index i) const {
  const Entry &entry = entries_[i];
  return {{literals_.data() + entry.first_literal, entry.size},
          {weights_.data() + entry.first_weight, entry.has_weights ? entry.size : 0},
          entry.bound};
}

Index Meaning::find(const Inequality &inequality) const {
  const Index place = places_.find(fingerprint(inequality));
  if (place == Places::kNone) return kNoIndex;
  const auto is_same = [](auto a, auto b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  };
  const Inequality found = (*this)[place];
  return found.bound == inequality.bound && is_same(found.literals, inequality.literals) &&
                 is_same(found.weights, inequality.weights)
             ? place
             : kNoIndex;
}

Index Meaning::find_clause(std::vector<Lit> clause) const {
  std::sort(clause.begin(), clause.end());
  return find({clause, {}, 1});
}

bool Meaning::has_image_of(Index i) {
  const Inequality given = (*this)[i];
  terms_.clear();
  sorted_literals_.clear();
  sorted_weights_.clear();
  for (size_t at = 0; at < given.literals.size(); at++)
    terms_.emplace_back(images_[given.literals[at]], given.weight(at));
  std::sort(terms_.begin(), terms_.end());
  for (const auto &[lit, weight] : terms_) {
    sorted_literals_.push_back(lit);
    if (!given.weights.empty()) sorted_weights_.push_back(weight);
  }
  return find({sorted_literals_, sorted_weights_, given.bound}) != kNoIndex;
}

bool Meaning::is_symmetric_under(const Permutation &permutation, uint64_t &ticks) {
  if (!permutation.is_bijection()) return false;
  for (const auto &[from, to] : permutation.moves()) {
    images_[from] = to;
    images_[negated(from)] = negated(to);
  }
  checked_.clear();
  bool holds = true;
  for (const auto &move : permutation.moves()) {
    for (Lit lit : {move.first, negated(move.first)}) {
      for (Index i : holds ? occurrences(lit) : Span<Index>()) {
        if (!checked_.add(i)) continue;
        ticks += 16 + 4 * entries_[i].size;
        if (!(holds = has_image_of(i))) break;
      }
    }
  }
  for (const auto &move : permutation.moves()) {
    images_[move.first] = move.first;
    images_[negated(move.first)] = negated(move.first);
  }
  return holds;
}

}  // namespace pz
