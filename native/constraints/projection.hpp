// What an encoding says about its inputs, as one BDD.
//
// A fact is a clause over auxiliary variables, or else a BDD over the inputs. Davis-Putnam runs on
// the clauses; resolving two facts disjoins their BDDs, and two facts with one clause are merged by
// conjoining them. For counters, totalizers and sorting networks this is unit propagation on all
// inputs at once, so the BDDs are thresholds and stay small. The steps are planned on the clauses
// alone, which costs little where the clauses turn out to be no encoding.
#pragma once

#include <optional>

#include "constraints/bdds.hpp"
#include "propagation/prober.hpp"

namespace pz {

struct Projection {
  struct Fact {
    std::vector<Lit> auxiliary;
    Index clause;            // of the formula, or kNoIndex and then the fact follows from the two
    uint32_t first, second;  // earlier facts
    bool is_merged;          // else resolved
  };

  std::vector<Fact> facts;
  std::vector<uint32_t> finished;  // the facts without auxiliary literals
  std::vector<Lit> inputs;  // in an order that keeps those together that the encoding joins first
};

// Nothing if it takes more than most_facts.
std::optional<Projection> plan_projection(const Formula &formula, Span<Index> clauses,
                                          Span<Lit> inputs, size_t most_facts, Control &control);

// The BDD is established. All inputs must have levels in bdds.
Root project(const Projection &projection, const Formula &formula, const Numbering &numbering,
             Bdds &bdds);

}  // namespace pz
