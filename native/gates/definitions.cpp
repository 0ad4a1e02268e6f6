#include "gates/definitions.hpp"

#include "gates/meter.hpp"

namespace pz {
namespace {

uint64_t bit_of(uint32_t number) { return uint64_t{1} << (number * 0x9E3779B1u >> 26); }

// A clause that is short enough for a table, with a bit for each of its other literals, folded.
struct Short {
  uint32_t clause;
  bool is_seed;
  uint64_t variables, literals, negations;
};

// A table in the making.
struct Draft {
  bool is_complete() const { return (forced[0] | forced[1]) == kAllRows; }

  Support support;
  uint64_t variables = 0;
  Word forced[2] = {};  // the rows in which the output must be true, and false
};

class Finder {
 public:
  explicit Finder(Circuit &circuit)
      : circuit_(circuit),
        clauses_(circuit.clauses),
        meter_(circuit.control),
        occurrences_(GrowingLists::gathered(2 * size_t(circuit.levels),
                                            [&](auto put) {
                                              for (uint32_t c = 0; c < clauses_.size(); c++) {
                                                meter_.spend(1);
                                                for (Lit lit : clauses_[c]) put(lit, c);
                                              }
                                            })),
        implied_by_(2 * size_t(circuit.levels)) {}

  std::vector<Gate> run() {
    std::vector<bool> is_conjunction(circuit_.levels);
    for (Lit lit = 0; lit < 2 * circuit_.levels && has_room(); lit++) {
      if (find_conjunctions(lit)) is_conjunction[level_of(lit)] = true;
    }
    for (Level level = 0; level < circuit_.levels && has_room(); level++) {
      if (!is_conjunction[level]) find_tables(level);
    }
    return std::move(found_);
  }

 private:
  bool has_room() const {
    return meter_.spent() < effort::kFreeGateTicks + effort::kGateTicks * clauses_.entries() &&
           circuit_.gate_entries() < effort::kGateEntries * clauses_.entries();
  }

  // Whether there is one that is more than a copy.
  bool find_conjunctions(Lit output) {
    const auto mark_implied = [&](bool on) {
      size_t count = 0;
      for (uint32_t c : occurrences_[negated(output)]) {
        if (clauses_[c].size() != 2) continue;
        implied_by_[clauses_[c][0] ^ clauses_[c][1] ^ negated(output)] = on ? c + 1 : 0;
        count++;
      }
      return count;
    };
    meter_.spend(occurrences_[output].size());
    const size_t implied = mark_implied(true);
    if (!implied) return false;
    const auto is_covered = [&](Lit lit) { return lit == output || implied_by_[negated(lit)]; };
    bool found = false;
    for (uint32_t c : occurrences_[output]) {
      const Span<Lit> clause = clauses_[c];
      // A copy would be found from both signs.
      if (clause.size() < 2u + is_negative(output) || clause.size() > implied + 1) continue;
      const Lit *const gap = std::find_if_not(clause.begin(), clause.end(), is_covered);
      meter_.spend(uint64_t(gap - clause.begin()));
      if (gap != clause.end() || !has_room()) continue;
      inputs_.clear();
      members_.assign(1, c);
      for (Lit lit : clause) {
        if (lit == output) continue;
        inputs_.push_back(negated(lit));
        members_.push_back(implied_by_[negated(lit)] - 1);
      }
      found_.push_back(circuit_.make_gate(output, Shape::conjunction, inputs_, members_));
      found |= inputs_.size() > 1;
    }
    mark_implied(false);
    return found;
  }

  // Any function but a conjunction has a clause of three or more literals on each side, and as
  // they never force the output both ways, those two clash in another variable.
  void find_tables(Level output) {
    output_ = output;
    if (!list_short_clauses(0) || !list_short_clauses(1)) return;
    const uint64_t limit = meter_.spent() + effort::kTicksPerOutput;
    for (const Short &first : sides_[0]) {
      if (!first.is_seed) continue;
      meter_.spend(sides_[1].size() / 8);
      for (const Short &second : sides_[1]) {
        if (meter_.spent() > limit) return;
        if (second.is_seed && first.literals & second.negations && try_pair(first, second)) break;
      }
    }
  }

  // Whether there is a seed among them.
  bool list_short_clauses(Lit sign) {
    const Lit own = positive(output_) + sign;
    bool has_seed = false;
    sides_[sign].clear();
    meter_.spend(occurrences_[own].size());
    for (uint32_t c : occurrences_[own]) {
      if (clauses_[c].size() > kTableInputs + 1 || clauses_[c].size() < 2) continue;
      Short entry{c, clauses_[c].size() > 2, 0, 0, 0};
      for (Lit lit : clauses_[c]) {
        if (lit == own) continue;
        entry.variables |= bit_of(level_of(lit));
        entry.literals |= bit_of(lit);
        entry.negations |= bit_of(negated(lit));
      }
      has_seed |= entry.is_seed;
      sides_[sign].push_back(entry);
    }
    return has_seed;
  }

  // Takes the clause if it fits, and contradicts none so far. To widen a table it must add to it.
  bool take(Draft &draft, const Short &entry, size_t sign, size_t room) {
    meter_.spend(1);
    size_t wider = 0;
    const Word rows = draft.support.forced_rows(clauses_[entry.clause], output_, room, wider);
    if (!rows || rows & draft.forced[!sign]) return false;
    if (wider > draft.support.size && !(rows & ~draft.forced[sign])) return false;
    draft.support.size = wider;
    draft.variables |= entry.variables;
    draft.forced[sign] |= rows;
    return true;
  }

  // Takes all that lies within the support, and lists it.
  void fill(Draft &draft) {
    members_.clear();
    for (size_t sign : {0u, 1u}) {
      meter_.spend(sides_[sign].size() / 4);
      for (const Short &entry : sides_[sign]) {
        if (!(entry.variables & ~draft.variables) && take(draft, entry, sign, draft.support.size)) {
          members_.push_back(entry.clause);
        }
      }
    }
  }

  bool widen(Draft &draft) {
    const size_t size = draft.support.size;
    for (size_t sign = 0; sign < 2 && size < effort::kGrownInputs; sign++) {
      for (const Short &entry : sides_[sign]) {
        const uint64_t fresh = entry.variables & ~draft.variables;
        if (fresh && !(fresh & (fresh - 1)) && take(draft, entry, sign, size + 1)) return true;
      }
    }
    return false;
  }

  bool try_pair(const Short &first, const Short &second) {
    Draft draft;
    if (!take(draft, first, 0, kTableInputs) || !take(draft, second, 1, kTableInputs)) return false;
    for (fill(draft); !draft.is_complete(); fill(draft)) {
      if (!widen(draft)) return false;
    }
    inputs_.clear();
    for (size_t i = 0; i < draft.support.size; i++) {
      inputs_.push_back(positive(draft.support.levels[i]));
    }
    found_.push_back(
        circuit_.make_gate(positive(output_), Shape::table, inputs_, members_, draft.forced[0]));
    auto member = members_.begin();
    for (std::vector<Short> &side : sides_) {
      for (Short &entry : side) {
        if (member == members_.end() || entry.clause != *member) continue;
        entry.is_seed = false;
        ++member;
      }
    }
    return true;
  }

  Circuit &circuit_;
  const GrowingLists &clauses_;
  Meter meter_;
  const GrowingLists occurrences_;
  std::vector<uint32_t> implied_by_;  // by literal: one more than the binary clause that does it
  Level output_ = 0;
  std::vector<Short> sides_[2];
  std::vector<Lit> inputs_;
  std::vector<uint32_t> members_;
  std::vector<Gate> found_;
};

}  // namespace

std::vector<Gate> find_definitions(Circuit &circuit) { return Finder(circuit).run(); }

}  // namespace pz
