#include "arguments/affine.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "arguments/effort.hpp"

namespace pz {
namespace {

// Each variable of the system as a sum of the free ones. Fixing a variable takes one of those out.
// It backtracks chronologically and learns nothing: it is for formulas that parity nearly settles.
class ModelSearch {
 public:
  ModelSearch(const Gauss &gauss, Survey &survey)
      : survey_(survey),
        prober_(survey.prober),
        account_(survey.context.control),
        form_of_(survey.numbering.size(), kNoIndex) {
    std::vector<bool> is_pivot(form_of_.size());
    for (const Gauss::Pivot &pivot : gauss.pivots()) is_pivot[pivot.variable] = true;
    for (const Gauss::Pivot &pivot : gauss.pivots()) {
      for (const Gauss::Entry &entry : gauss.row(pivot.row).entries) {
        if (form_of_[entry.variable] != kNoIndex) continue;
        form_of_[entry.variable] = uint32_t(variables_.size());
        variables_.push_back(entry.variable);
      }
    }
    words_ = (variables_.size() - gauss.pivots().size()) / 64 + 1;
    if (variables_.size() * words_ * effort::kFewestDecisions > survey.time_left()) return;
    account_.resize(bytes_ = 8 * variables_.size() * words_);
    forms_.resize(variables_.size() * words_);
    with_bit_.resize(variables_.size());
    size_t bit = 1;  // bit 0 is the constant
    for (Level variable : variables_) {
      if (!is_pivot[variable]) {
        form(variable)[bit / 64] = uint64_t{1} << bit % 64;
        bit++;
      }
    }
    for (size_t i = gauss.pivots().size(); i-- > 0;) {
      const Gauss::Pivot &pivot = gauss.pivots()[i];
      form(pivot.variable)[0] = uint64_t(gauss.row(pivot.row).bound);
      for (const Gauss::Entry &entry : gauss.row(pivot.row).entries) {
        if (entry.variable != pivot.variable) add(form(pivot.variable), form(entry.variable));
      }
    }
    for (Index i = 0; i < survey.formula.size(); i++) {
      const Span<Lit> clause = survey.formula[i];
      const bool is_spelled_out =
          survey.is_covered[i] && std::all_of(clause.begin(), clause.end(), [&](Lit lit) {
            return form_of_[level_of(lit)] != kNoIndex;
          });
      if (!is_spelled_out) others_.push_back(i);
    }
  }

  std::optional<std::vector<Lit>> run() {
    struct Decision {
      Lit lit;
      size_t trail_size, substitutions;
    };
    std::vector<Decision> open;  // those whose other value is still to try
    for (bool holds = !forms_.empty() && settle(0); survey_.has_time();) {
      Lit lit = holds ? choose() : kNoIndex;
      if (holds && lit == kNoIndex) return prober_.trail();
      if (holds) {
        open.push_back({lit, prober_.trail().size(), substitutions_.size()});
      } else if (open.empty()) {
        break;
      } else {
        lit = negated(open.back().lit);
        prober_.backtrack(open.back().trail_size);
        undo_to(open.back().substitutions);
        open.pop_back();
      }
      const size_t before = prober_.trail().size();
      holds = prober_.assume(lit) && settle(before);
    }
    return std::nullopt;
  }

 private:
  // A sum that is zero, and the forms to which it was added.
  struct Substitution {
    std::vector<uint64_t> zero;
    std::vector<uint32_t> changed;

    size_t bytes() const { return sizeof *this + 8 * (zero.size() + changed.size()); }
  };

  uint64_t *form(Level variable) { return &forms_[form_of_[variable] * words_]; }

  void add(uint64_t *target, const uint64_t *source) {
    for (const uint64_t *const end = source + words_; source != end;) *target++ ^= *source++;
    survey_.spend(words_ / 4 + 1);
  }

  // The lowest free variable's bit, or 0.
  size_t first_bit(const uint64_t *sum) const {
    if (sum[0] > 1) return size_t(__builtin_ctzll(sum[0] & ~uint64_t{1}));
    for (size_t i = 1; i < words_; i++) {
      if (sum[i]) return 64 * i + size_t(__builtin_ctzll(sum[i]));
    }
    return 0;
  }

  void substitute(size_t bit) {
    Substitution &made = substitutions_.emplace_back(Substitution{zero_, {}});
    // Without a branch, as it is a toss-up which forms have the bit.
    const uint64_t *const column = &forms_[bit / 64];
    size_t count = 0;
    for (uint32_t i = 0; i < variables_.size(); i++) {
      with_bit_[count] = i;
      count += column[i * words_] >> bit % 64 & 1;
    }
    made.changed.assign(with_bit_.data(), with_bit_.data() + count);
    for (uint32_t i : made.changed) add(&forms_[i * words_], zero_.data());
    account_.resize(bytes_ += made.bytes());
  }

  // Adding the same sum again takes it back.
  void undo_to(size_t substitutions) {
    for (; substitutions_.size() > substitutions; substitutions_.pop_back()) {
      const Substitution &last = substitutions_.back();
      for (uint32_t i : last.changed) add(&forms_[i * words_], last.zero.data());
      bytes_ -= last.bytes();
    }
  }

  // Lets the clauses and the system tell each other what they know; false on a conflict.
  bool settle(size_t from) {
    do {
      for (; from < prober_.trail().size(); from++) {
        const Lit lit = prober_.trail()[from];
        if (form_of_[level_of(lit)] == kNoIndex) continue;
        zero_.assign(form(level_of(lit)), form(level_of(lit)) + words_);
        zero_[0] ^= !is_negative(lit);
        const size_t bit = first_bit(zero_.data());
        if (!bit && zero_[0]) return false;
        if (bit) substitute(bit);
        survey_.spend(bit ? variables_.size() / 2 : 1);
        if (!survey_.has_time()) return false;
      }
      survey_.spend(variables_.size());
      for (size_t i = 0; i < variables_.size(); i++) {
        const Lit lit = positive(variables_[i]);
        if (prober_.value(lit) || first_bit(&forms_[i * words_])) continue;
        if (!prober_.assume(lit + !forms_[i * words_])) return false;
      }
    } while (from < prober_.trail().size());
    return true;
  }

  // A literal of the open clause with the fewest left, or else any; kNoIndex if there is none.
  Lit choose() {
    Lit best = kNoIndex;
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < others_.size() && fewest > 2; i++) {
      size_t open = 0;
      Lit some = kNoIndex;
      survey_.spend(2);
      for (Lit lit : survey_.formula[others_[i]]) {
        if (prober_.value(lit) > 0) open = SIZE_MAX / 2;
        if (prober_.value(lit) == 0) {
          open++;
          some = lit;
        }
      }
      if (open < std::min(fewest, SIZE_MAX / 2)) {
        fewest = open;
        best = some;
      }
    }
    for (Lit lit = 1; best == kNoIndex && lit < survey_.literal_count(); lit += 2) {
      if (!prober_.value(lit)) {
        survey_.spend(lit / 4);
        return lit;
      }
    }
    return best;
  }

  Survey &survey_;
  Prober &prober_;
  Reservation account_;
  size_t bytes_ = 0;
  std::vector<Substitution> substitutions_;
  std::vector<uint32_t> form_of_, with_bit_;
  std::vector<Level> variables_;
  size_t words_;
  std::vector<uint64_t> forms_, zero_;
  std::vector<Index> others_;
};

}  // namespace

std::optional<std::vector<Lit>> find_model(const Gauss &gauss, Survey &survey) {
  auto model = ModelSearch(gauss, survey).run();
  survey.prober.reset();
  return model;
}

std::vector<Sum> find_facts(Gauss &gauss, Survey &survey) {
  // 64 random solutions of the system without its constants: what they agree on is worth a try.
  std::vector<uint64_t> samples(survey.numbering.size());
  Dice dice;
  for (uint64_t &sample : samples) sample = dice.next();
  for (size_t i = gauss.pivots().size(); i-- > 0;) {
    const Gauss::Pivot &pivot = gauss.pivots()[i];
    uint64_t sum = samples[pivot.variable];
    for (const Gauss::Entry &entry : gauss.row(pivot.row).entries) sum ^= samples[entry.variable];
    samples[pivot.variable] = sum;
  }

  // What binary clauses say already needs no sum.
  std::vector<Level> leaders(samples.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader = [&](Level at) {
    while (leaders[at] != at) at = leaders[at] = leaders[leaders[at]];
    return at;
  };
  for (const Constraint &found : survey.found) {
    if (found.relation != PZ_PARITY || found.size() != 2 || !found.support.empty()) continue;
    const Level a = leader(level_of(found.literals[0])), b = leader(level_of(found.literals[1]));
    leaders[std::max(a, b)] = std::min(a, b);
  }

  std::vector<Sum> facts;
  std::unordered_map<uint64_t, Level> first_with;
  for (Level variable = 0; variable < samples.size() && survey.has_time(); variable++) {
    if (leader(variable) != variable || survey.prober.value(positive(variable))) continue;
    const Level both[] = {variable,
                          first_with.try_emplace(samples[variable], variable).first->second};
    if (samples[variable] && both[1] == variable) continue;
    if (auto sum = gauss.sum_for({both, samples[variable] ? 2u : 1u})) {
      survey.spend(effort::kTicksPerSummand * sum->size());
      facts.push_back(std::move(*sum));
    }
  }
  return facts;
}

}  // namespace pz
