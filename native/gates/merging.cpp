#include "gates/merging.hpp"

#include <utility>

#include "formula/formula.hpp"
#include "gates/cuts.hpp"
#include "gates/prover.hpp"
#include "gates/signatures.hpp"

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

  void clear() { std::fill(newest_.begin(), newest_.end(), kNoGate); }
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
        signatures_(circuit, meter_),
        by_structure_(circuit.gates.size() + circuit.spare.size()),
        by_signature_(circuit.levels),
        cuts_(circuit, same_, limits, meter_),
        prover_(circuit, numbering, proof),
        logs_(proof),
        is_in_cone_(circuit.gates.size()) {
    definitions_.insert(definitions_.end(), circuit.spare.begin(), circuit.spare.end());
    std::iota(same_.begin(), same_.end(), 0);
  }

  Merged run() {
    for (size_t i = 0; i < limits_.samples; i++) signatures_.add_random();
    for (Level level = 0; level < circuit_.levels; level++) {
      if (circuit_.is_input(level)) keep_original(level);
    }
    const uint32_t gates = uint32_t(circuit_.gates.size());
    const uint64_t free = meter_.spent() + effort::kFreeGateTicks;
    for (uint32_t i = 0; i < gates; i++) {
      Gate &gate = circuit_.gates[i];
      cuts_.place(gate);
      const bool may_compare = meter_.spent() < free + limits_.cut_ticks * i + search_ticks_;
      merged_.is_complete &= may_compare;
      if (is_congruent(i) || (may_compare && is_swept(level_of(gate.output)))) {
        replace(gate);
      } else {
        keep_original(level_of(gate.output));
      }
    }
    for (uint32_t i = gates; i < definitions_.size(); i++) {
      if (!is_congruent(i) || same_[lit_] == same_[equal_]) continue;
      for (uint32_t c : derive_equality()) circuit_.constraints.push_back(c);
    }
    return merged_;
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

  void keep_original(Level level) {
    originals_.push_back(level);
    by_signature_.add(signatures_[level], level);
  }

  // Whether accept takes one of the signals that the samples don't tell from this one.
  template <class Accept>
  bool any_rival(Level level, Accept accept) {
    lit_ = signatures_.upright(level);
    const auto offer = [&](Level other) {
      equal_ = signatures_.upright(other);
      return accept();
    };
    return (signatures_[level] == signatures_[circuit_.levels] && offer(circuit_.levels)) ||
           by_signature_.any(signatures_[level], limits_.rivals, offer);
  }

  bool is_swept(Level level) {
    for (;;) {
      if (any_rival(level, [&] { return cuts_.are_equal(lit_, equal_); })) {
        reasons_ = cuts_.window();
        return true;
      }
      Prover::Verdict verdict = Prover::Verdict::unknown;
      if (!any_rival(level, [&] { return (verdict = search()) != Prover::Verdict::unknown; })) {
        return false;
      }
      if (verdict == Prover::Verdict::follows) return true;
      learn_from_counterexample();
    }
  }

  // The gates below the pair, the nearest first. False if there are too many to list.
  bool list_cone() {
    reasons_.clear();
    const auto reach = [&](Lit lit) {
      if (same_[lit] >= true_ || circuit_.is_input(level_of(same_[lit]))) return;
      const uint32_t i = circuit_.gate_of[level_of(same_[lit])];
      if (!is_in_cone_[i]) reasons_.push_back(i);
      is_in_cone_[i] = true;
    };
    reach(lit_);
    reach(equal_);
    size_t done = 0;
    for (; done < reasons_.size() && reasons_.size() < effort::kConeGates; done++) {
      for (Lit lit : circuit_.inputs_of(definitions_[reasons_[done]])) reach(lit);
    }
    for (uint32_t i : reasons_) is_in_cone_[i] = false;
    return done == reasons_.size();
  }

  Prover::Verdict search() {
    if (search_ticks_ >= limits_.search_ticks) {
      merged_.is_complete = false;
      return Prover::Verdict::unknown;
    }
    const bool is_whole = list_cone();
    const std::vector<uint32_t> from = premises();
    const uint64_t before = prover_.ticks();
    Prover::Verdict verdict = Prover::Verdict::follows;
    for (const std::vector<Lit> &goal : goals()) {
      if (verdict == Prover::Verdict::follows)
        verdict = prover_.examine(goal, from, limits_.conflicts);
    }
    search_ticks_ += prover_.ticks() - before;
    merged_.is_complete &= verdict != Prover::Verdict::unknown;
    return verdict == Prover::Verdict::fails && !is_whole ? Prover::Verdict::unknown : verdict;
  }

  void learn_from_counterexample() {
    signatures_.add_near([&](Lit lit) { return prover_.value(lit); });
    by_signature_.clear();
    for (Level level : originals_) by_signature_.add(signatures_[level], level);
    search_ticks_ += 2 * size_t(circuit_.levels);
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

  // The clauses that make the pair equal.
  std::vector<std::vector<Lit>> goals() const {
    std::vector<std::vector<Lit>> both;
    for (Lit sign : {0u, 1u}) {
      std::vector<Lit> goal{negated(lit_) ^ sign, equal_ ^ sign};
      if (!normalise(goal) || goal.back() == true_) continue;
      if (goal.back() == negated(true_)) goal.pop_back();
      both.push_back(std::move(goal));
    }
    return both;
  }

  std::vector<uint32_t> derive_equality() {
    merged_.equalities++;
    const std::vector<uint32_t> from = logs_ ? premises() : std::vector<uint32_t>();
    std::vector<uint32_t> derived;
    for (const std::vector<Lit> &goal : goals()) {
      derived.push_back(circuit_.add_clause(goal, prover_.derive(goal, from)));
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
  Signatures signatures_;
  Chains by_structure_, by_signature_;
  Cuts cuts_;
  Prover prover_;
  const bool logs_;
  std::vector<Level> originals_;  // what by_signature_ holds
  std::vector<bool> is_in_cone_;
  uint64_t search_ticks_ = 0;
  Normal normal_{}, rival_{};
  Merged merged_;

  // The last equality that was found, and the definitions that show it.
  Lit lit_ = 0, equal_ = 0;
  std::vector<uint32_t> reasons_;
};

}  // namespace

Merged merge_gates(Circuit &circuit, const effort::Sweeping &limits, const Numbering &numbering,
                   Proof *proof) {
  return Merger(circuit, limits, numbering, proof).run();
}

}  // namespace pz
