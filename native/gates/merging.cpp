#include "gates/merging.hpp"

#include <array>
#include <optional>
#include <utility>

#include "formula/formula.hpp"
#include "gates/cases.hpp"
#include "gates/cuts.hpp"

namespace pz {
namespace {

// Numbers by a hash of what they stand for, the newest first.
class Chains {
 public:
  explicit Chains(size_t numbers) : older_(numbers), keys_(numbers) {
    size_t size = 1;
    while (size < numbers) size *= 2;
    newest_.assign(size, kNoGate);
  }

  void add(Word key, uint32_t number) {
    keys_[number] = key;
    older_[number] = std::exchange(newest_[key & (newest_.size() - 1)], number);
  }

  // Whether accept takes one of the first few with this key.
  template <class Accept>
  bool any(Word key, size_t tries, Accept accept) const {
    uint32_t at = newest_[key & (newest_.size() - 1)];
    for (size_t left = 8 * tries; at != kNoGate && tries && left; at = older_[at], left--) {
      if (keys_[at] != key) continue;
      if (accept(at)) return true;
      tries--;
    }
    return false;
  }

 private:
  std::vector<uint32_t> newest_, older_;
  std::vector<Word> keys_;
};

// A gate over the representatives of its inputs, such that equal gates look the same.
struct Normal {
  Word key() const {
    Word hash = table;
    for (Lit lit : inputs) hash = scrambled(hash + lit);
    return hash;
  }

  Lit output;
  Word table;  // 0 for a conjunction
  std::vector<Lit> inputs;
};

class Merger {
 public:
  Merger(Circuit &circuit, const effort::Sweeping &limits, const Numbering &numbering, Proof *proof)
      : circuit_(circuit),
        limits_(limits),
        meter_(circuit.control),
        definitions_(circuit.gates),
        true_(positive(circuit.levels)),
        same_(size_t(true_) + 2),
        signatures_(size_t(circuit.levels) + 1),
        by_structure_(circuit.gates.size() + circuit.spare.size()),
        by_signature_(signatures_.size()),
        cuts_(circuit, same_, limits, meter_) {
    definitions_.insert(definitions_.end(), circuit.spare.begin(), circuit.spare.end());
    std::iota(same_.begin(), same_.end(), 0);
    if (proof) prover_.emplace(circuit, numbering, *proof);
  }

  size_t run() {
    signatures_.back().fill(kAllRows);
    for (Level level = 0; level < circuit_.levels; level++) {
      if (!circuit_.is_input(level)) continue;
      meter_.spend(1);
      for (size_t i = 0; i < effort::kSignatureWords; i++) {
        signatures_[level][i] = scrambled(level * effort::kSignatureWords + i);
      }
      by_signature_.add(signature_key(level), level);
    }
    const uint32_t gates = uint32_t(circuit_.gates.size());
    for (uint32_t i = 0; i < gates; i++) {
      const uint64_t allowed = effort::kFreeGateTicks + limits_.ticks * i;
      if (is_congruent(i) || is_swept(i, meter_.spent() < allowed)) replace(circuit_.gates[i]);
    }
    for (uint32_t i = gates; i < definitions_.size(); i++) {
      if (!is_congruent(i) || same_[lit_] == same_[equal_]) continue;
      for (uint32_t c : derive_equality()) circuit_.constraints.push_back(c);
    }
    return equalities_;
  }

 private:
  void normalise_conjunction(const Gate &gate, Normal &normal) const {
    for (Lit lit : circuit_.inputs_of(gate)) {
      if (same_[lit] != true_) normal.inputs.push_back(same_[lit]);
    }
    if (normal.inputs.empty()) normal.inputs.push_back(true_);
    if (!normalise(normal.inputs) || normal.inputs.back() == negated(true_)) {
      normal.inputs.assign(1, negated(true_));
    }
  }

  void normalise_table(const Gate &gate, Normal &normal) const {
    std::vector<Lit> &columns = normal.inputs;
    for (Lit lit : circuit_.inputs_of(gate)) {
      if (same_[lit] < true_) columns.push_back(positive(level_of(same_[lit])));
    }
    normalise(columns);
    const auto column = [&](Lit lit) {
      const auto at = std::find(columns.begin(), columns.end(), positive(level_of(same_[lit])));
      return signed_as(same_[lit], at == columns.end() ? kAllRows : kColumns[at - columns.begin()]);
    };
    normal.table = circuit_.evaluate(gate, column);
    for (size_t i = columns.size(); i-- > 0;) {
      if (depends_on(normal.table, i)) continue;
      columns.erase(columns.begin() + long(i));
      normal.table = circuit_.evaluate(gate, column);
    }
    if (normal.table & 1) {
      normal.table = ~normal.table;
      normal.output = negated(normal.output);
    }
    if (columns.empty()) columns.push_back(negated(true_));
  }

  // With a single input left, the output equals it.
  void normalise_gate(const Gate &gate, Normal &normal) {
    meter_.spend(circuit_.inputs_of(gate).size());
    normal.output = gate.output;
    normal.table = 0;
    normal.inputs.clear();
    gate.shape == Shape::table ? normalise_table(gate, normal)
                               : normalise_conjunction(gate, normal);
  }

  bool is_congruent(uint32_t i) {
    normalise_gate(definitions_[i], normal_);
    lit_ = normal_.output;
    equal_ = normal_.inputs[0];
    reasons_.assign(1, i);
    if (normal_.inputs.size() == 1) return true;
    const auto matches = [&](uint32_t other) {
      normalise_gate(definitions_[other], rival_);
      if (rival_.table != normal_.table || rival_.inputs != normal_.inputs) return false;
      equal_ = same_[rival_.output];
      reasons_.push_back(other);
      return true;
    };
    const Word key = normal_.key();
    if (by_structure_.any(key, 2, matches)) return true;
    by_structure_.add(key, i);
    return false;
  }

  // The literal of a variable that is true for the first of the random inputs.
  Lit upright(Level level) const { return positive(level) + !(signatures_[level][0] & 1); }

  Word signature_key(Level level) const {
    Word hash = 0;
    for (Word word : signatures_[level]) hash = scrambled(hash + signed_as(upright(level), word));
    return hash;
  }

  bool is_swept(uint32_t i, bool may_compare) {
    const Gate &gate = circuit_.gates[i];
    const Level level = level_of(gate.output);
    for (size_t word = 0; word < effort::kSignatureWords; word++) {
      const auto value = [&](Lit lit) {
        return signed_as(same_[lit], signatures_[level_of(same_[lit])][word]);
      };
      signatures_[level][word] = signed_as(gate.output, circuit_.evaluate(gate, value));
    }
    lit_ = upright(level);
    const auto equals = [&](Level other) { return cuts_.are_equal(lit_, equal_ = upright(other)); };
    const Word key = signature_key(level);
    if (may_compare && ((key == signature_key(circuit_.levels) && equals(circuit_.levels)) ||
                        by_signature_.any(key, limits_.rivals, equals))) {
      reasons_ = cuts_.window();
      return true;
    }
    by_signature_.add(key, level);
    return false;
  }

  // The clauses of the reasons, and of the copies that lead to representatives.
  std::vector<uint32_t> premises() const {
    std::vector<uint32_t> clauses;
    const auto add = [&](const Gate &gate) {
      const Span<uint32_t> its = circuit_.clauses_of(gate);
      clauses.insert(clauses.end(), its.begin(), its.end());
    };
    const auto add_copy = [&](Lit lit) {
      if (same_[lit] != lit) add(circuit_.gate_at(level_of(lit)));
    };
    for (uint32_t i : reasons_) {
      add(definitions_[i]);
      add_copy(definitions_[i].output);
      for (Lit lit : circuit_.inputs_of(definitions_[i])) add_copy(lit);
    }
    return clauses;
  }

  std::vector<uint32_t> derive_equality() {
    equalities_++;
    const std::vector<uint32_t> from = prover_ ? premises() : std::vector<uint32_t>();
    std::vector<uint32_t> derived;
    for (Lit sign : {0u, 1u}) {
      std::vector<Lit> goal{negated(lit_) ^ sign, equal_ ^ sign};
      if (!normalise(goal) || goal.back() == true_) continue;
      if (goal.back() == negated(true_)) goal.pop_back();
      derived.push_back(circuit_.add_clause(goal, prover_ ? prover_->derive(goal, from) : 0));
    }
    return derived;
  }

  void replace(Gate &gate) {
    const Span<Lit> inputs = circuit_.inputs_of(gate);
    if (inputs.size() > 1 || inputs[0] != equal_) {
      const std::vector<uint32_t> clauses = derive_equality();
      gate = equal_ < true_
                 ? circuit_.make_gate(lit_, Shape::conjunction, {&equal_, 1}, clauses)
                 : circuit_.make_gate(lit_ ^ is_negative(equal_), Shape::conjunction, {}, clauses);
    }
    same_[lit_] = equal_;
    same_[negated(lit_)] = negated(equal_);
  }

  Circuit &circuit_;
  const effort::Sweeping limits_;
  Meter meter_;
  std::vector<Gate> definitions_;  // the gates as they were, then the spare ones
  const Lit true_;
  std::vector<Lit> same_;  // by literal: its representative
  std::vector<std::array<Word, effort::kSignatureWords>> signatures_;
  Chains by_structure_, by_signature_;
  Cuts cuts_;
  std::optional<CaseProver> prover_;
  Normal normal_{}, rival_{};
  size_t equalities_ = 0;

  // The last equality that was found, and the definitions that show it.
  Lit lit_ = 0, equal_ = 0;
  std::vector<uint32_t> reasons_;
};

}  // namespace

size_t merge_gates(Circuit &circuit, const effort::Sweeping &limits, const Numbering &numbering,
                   Proof *proof) {
  return Merger(circuit, limits, numbering, proof).run();
}

}  // namespace pz
