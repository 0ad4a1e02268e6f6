#include "constraints/reading.hpp"

#include "constraints/effort.hpp"
#include "decoding/projection.hpp"
#include "diagram/walk.hpp"

namespace pz {
namespace {

// The levels are the inputs, in their order. Levels that a path skips count as true.
class Paths {
 public:
  Paths(const Store &store, Control &control, Ref root, Span<Lit> inputs)
      : store_(store),
        walk_(store, control),
        root_(root),
        inputs_(inputs),
        most_{0, INT64_MIN / 2} {
    walk_.visit(root);
    for (Ref ref : walk_.nodes()) {
      const size_t level = store[ref].level;
      most_.push_back(std::max(1 + most(child(ref, level, true), level + 1),
                               most(child(ref, level, false), level + 1)));
    }
  }

  int64_t most() const { return most(root_, 0); }

  std::vector<Lit> draw(size_t size, Dice &dice) const {
    std::vector<Lit> chosen;
    Ref ref = root_;
    for (size_t level = 0; chosen.size() < size; level++) {
      const int64_t missing = int64_t(size - chosen.size());
      const bool may_take = 1 + most(child(ref, level, true), level + 1) >= missing;
      const bool may_skip = most(child(ref, level, false), level + 1) >= missing;
      const bool takes =
          may_take && (!may_skip || dice.below(inputs_.size() - level) < size_t(missing));
      if (takes) chosen.push_back(inputs_[level]);
      ref = child(ref, level, takes);
    }
    return chosen;
  }

 private:
  Ref child(Ref ref, size_t level, bool is_true) const {
    if (store_[ref].level != level) return ref;
    return is_true != is_negative(inputs_[level]) ? store_[ref].neg : store_[ref].pos;
  }

  int64_t most(Ref ref, size_t from) const {
    return most_[walk_.place(ref)] +
           int64_t(std::min<size_t>(store_[ref].level, inputs_.size()) - from);
  }

  const Store &store_;
  Walk walk_;
  const Ref root_;
  const Span<Lit> inputs_;
  std::vector<int64_t> most_;  // by place
};

}  // namespace

std::optional<Reading> read_bound(Survey &survey, Span<Index> clauses, Span<Lit> inputs,
                                  Wish *wish) {
  survey.spend(effort::kTicksPerClause * clauses.size());
  if (!survey.has_time()) return std::nullopt;
  const auto projection = plan_projection(survey.formula, clauses, inputs, survey.context.control);
  if (!projection) return std::nullopt;
  const std::vector<int32_t> variables = projection->variables(survey.numbering);
  const Numbering levels(variables, variables);
  Bdds bdds(survey.context, levels);
  bdds.manager.begin_step(1 + std::min(survey.time_left() / effort::kTicksPerCall,
                                       effort::kCallsPerClause * clauses.size()));
  std::optional<Reading> reading;
  try {
    const Root root = project(*projection, survey.formula, survey.numbering, bdds);
    const Paths paths(bdds.manager.tables.store, survey.context.control, root, projection->inputs);
    reading = {projection->inputs, int32_t(std::max<int64_t>(paths.most(), 0))};
    for (size_t i = 0; wish && paths.most() >= int64_t(wish->size) && i < effort::kSamples; i++) {
      wish->examples.push_back(paths.draw(wish->size, wish->dice));
    }
  } catch (const Stop &stop) {
    if (stop.status != PZ_OUT_OF_WORK) throw;
  }
  survey.spend(effort::kTicksPerCall * bdds.manager.team.work());
  survey.has_time();
  return reading;
}

void accept(Survey &survey, const Reading &reading, const std::vector<Index> &clauses) {
  if (size_t(reading.most) + 1 >= reading.inputs.size()) return;
  survey.add_covering(at_most(reading.most, reading.inputs, clauses));
}

Loan::Loan(Survey &survey, size_t inputs)
    : survey_(survey),
      left_(survey.time_left()),
      ticks_(survey.prober.ticks),
      found_(survey.found.size()) {
  survey.earn(effort::kTicksPerInputPair *
              std::min<uint64_t>(inputs * inputs, effort::kMostInputPairs));
}

Loan::~Loan() {
  const Constraints &found = survey_.found;
  const bool has_paid = found.size() > found_ && found.back().slack() > 1 && found.back().bound > 2;
  survey_.allow(left_ - (has_paid ? 0 : std::min(left_, survey_.prober.ticks - ticks_)));
}

}  // namespace pz
