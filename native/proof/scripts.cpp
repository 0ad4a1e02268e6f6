#include "proof/scripts.hpp"

#include <optional>
#include <stdexcept>

namespace pz {
namespace {

using Clause = Scripts::Clause;
using Lemma = Scripts::Lemma;

constexpr size_t kMostVariables = 32;

uint32_t lowest_of(uint32_t bits) { return bits & -bits; }

// A search by look-ahead. An assignment is held as the clause that it makes false.
class ScriptSearch {
 public:
  explicit ScriptSearch(const std::vector<Clause> &given) : given_(given.size()) {
    for (Clause clause : given) all_.push_back({clause, {}});
  }

  std::vector<Lemma> project(uint32_t onto) {
    for (uint32_t values = 0; values <= onto; values++) {
      Clause clause{onto, values};
      const auto covers = [&](const Lemma &lemma) {
        return lemma.is_result && is_false(lemma.clause, clause);
      };
      if (std::any_of(all_.begin(), all_.end(), covers) || !is_implied(clause)) continue;
      for (uint32_t bit = 1; bit <= onto; bit <<= 1) {
        const Clause shorter{clause.variables & ~bit, clause.negated & ~bit};
        if (is_implied(shorter)) clause = shorter;
      }
      derive(clause);
      all_.back().is_result = true;
    }
    return used_lemmas();
  }

 private:
  struct Propagated {
    Clause falsified;
    std::vector<uint32_t> reasons;  // the last is the conflict, if there is one
    bool has_conflict = false;
  };

  static bool is_true(Clause clause, Clause falsified) {
    return clause.variables & falsified.variables & (clause.negated ^ falsified.negated);
  }
  static bool is_false(Clause clause, Clause falsified) {
    return !is_true(clause, falsified) && !(clause.variables & ~falsified.variables);
  }
  static Clause with(Clause clause, uint32_t bit, bool is_negated) {
    return {clause.variables | bit, clause.negated | (is_negated ? bit : 0)};
  }

  Propagated propagate(Clause falsified) const {
    Propagated result{falsified, {}};
    for (size_t before = SIZE_MAX; before != result.reasons.size();) {
      before = result.reasons.size();
      for (uint32_t i = 0; i < all_.size(); i++) {
        const Clause clause = all_[i].clause;
        const uint32_t open = clause.variables & ~result.falsified.variables;
        if (open != lowest_of(open) || is_true(clause, result.falsified)) continue;
        result.reasons.push_back(i);
        result.has_conflict = !open;
        if (result.has_conflict) return result;
        result.falsified = with(result.falsified, open, !(clause.negated & open));
      }
    }
    return result;
  }

  uint32_t open_variables(Clause falsified) const {
    uint32_t open = 0;
    for (const Lemma &lemma : all_)
      open |= is_true(lemma.clause, falsified) ? 0 : lemma.clause.variables;
    return open & ~falsified.variables;
  }

  bool is_implied(Clause clause) const {
    const Propagated state = propagate(clause);
    if (state.has_conflict) return true;
    const uint32_t bit = lowest_of(open_variables(state.falsified));
    return bit && is_implied(with(state.falsified, bit, false)) &&
           is_implied(with(state.falsified, bit, true));
  }

  uint32_t best_split(Clause falsified) const {
    const auto gain = [&](uint32_t bit, bool is_negated) {
      const Propagated state = propagate(with(falsified, bit, is_negated));
      return state.has_conflict ? kMostVariables : 1 + state.reasons.size();
    };
    std::pair<size_t, uint32_t> best;
    for (uint32_t open = open_variables(falsified); open; open &= open - 1) {
      const uint32_t bit = lowest_of(open);
      best = std::max(best, {gain(bit, false) * gain(bit, true), bit});
    }
    return best.second;
  }

  // Adds a lemma with those literals of the clause that its proof needs.
  void derive(Clause clause) {
    Propagated state = propagate(clause);
    for (; !state.has_conflict; state = propagate(clause))
      derive(with(clause, best_split(state.falsified), false));
    std::vector<uint32_t> forced;
    uint32_t known = clause.variables;
    for (uint32_t reason : state.reasons) {
      forced.push_back(all_[reason].clause.variables & ~known);
      known |= forced.back();
    }
    std::vector<uint32_t> hints;
    uint32_t needed = 0;
    for (size_t i = forced.size(); i-- > 0;) {
      if (forced[i] && !(forced[i] & needed)) continue;
      needed |= all_[state.reasons[i]].clause.variables;
      hints.insert(hints.begin(), state.reasons[i]);
    }
    all_.push_back({{clause.variables & needed, clause.negated & needed}, std::move(hints)});
  }

  std::vector<Lemma> used_lemmas() {
    std::vector<bool> is_used(all_.size());
    for (size_t i = all_.size(); i-- > given_;) {
      if (!(is_used[i] = is_used[i] || all_[i].is_result)) continue;
      for (uint32_t hint : all_[i].hints) is_used[hint] = true;
    }
    std::vector<Lemma> script;
    std::vector<uint32_t> numbers;
    for (size_t i = 0; i < all_.size(); i++) {
      numbers.push_back(uint32_t(i < given_ ? i : given_ + script.size()));
      if (i < given_ || !is_used[i]) continue;
      for (uint32_t &hint : script.emplace_back(std::move(all_[i])).hints) hint = numbers[hint];
    }
    return script;
  }

  const size_t given_;
  std::vector<Lemma> all_;
};

// Numbers variables as they come, and calls the first literal of each positive.
class Renaming {
 public:
  void add(int32_t literal, Clause &clause) {
    size_t at = 0;
    while (at < size_ && std::abs(names_[at]) != std::abs(literal)) at++;
    if (at == kMostVariables) throw std::logic_error("a script has too many variables");
    if (at == size_) names_[size_++] = literal;
    clause.variables |= 1u << at;
    clause.negated |= uint32_t(names_[at] != literal) << at;
  }

  ShortList<Name, 8> names_in(Clause clause) const {
    ShortList<Name, 8> names;
    for (uint32_t left = clause.variables; left; left &= left - 1) {
      const int32_t name = names_[__builtin_ctz(left)];
      names.push_back(clause.negated & lowest_of(left) ? -name : name);
    }
    return names;
  }

 private:
  int32_t names_[kMostVariables];
  size_t size_ = 0;
};

}  // namespace

void Scripts::give(const Line &clause) {
  if (clause.id) given_.push_back(&clause);
}

void Scripts::give(const std::vector<Line> &clauses) {
  for (const Line &clause : clauses) give(clause);
}

std::vector<Line> Scripts::project(std::initializer_list<Name> onto) {
  Renaming renaming;
  Clause wanted;
  for (Name name : onto) {
    if (std::abs(name) != kYes) renaming.add(int32_t(name), wanted);
  }
  std::vector<Clause> clauses(given_.size());
  std::vector<Id> ids;
  for (const Line *line : given_) {
    for (int32_t literal : Span<int32_t>(line->literals))
      renaming.add(literal, clauses[ids.size()]);
    ids.push_back(line->id);
  }
  std::string key(reinterpret_cast<const char *>(clauses.data()), sizeof(Clause) * clauses.size());
  key += char(__builtin_popcount(wanted.variables));
  const auto [entry, is_new] = scripts_.try_emplace(std::move(key));
  if (is_new) entry->second = ScriptSearch(clauses).project(wanted.variables);

  std::vector<Line> results, passing;
  std::vector<Id> hints;
  for (const Lemma &lemma : entry->second) {
    hints.clear();
    for (uint32_t hint : lemma.hints) hints.push_back(ids[hint]);
    Line line = lines_.prove(renaming.names_in(lemma.clause)).done(hints);
    ids.push_back(line.id);
    (lemma.is_result ? results : passing).push_back(std::move(line));
  }
  lines_.forget(passing);
  return results;
}

}  // namespace pz
