// What an encoding says about its inputs, as one BDD.
//
// A fact is a clause over auxiliary variables, or else a BDD over the inputs. Davis-Putnam runs on
// the clauses; resolving two facts disjoins their BDDs, and two facts with one clause are merged by
// conjoining them. For counters, totalizers and sorting networks this is unit propagation on all
// inputs at once, so the BDDs are thresholds and stay small. The steps are planned on the clauses
// alone, which costs little where the clauses turn out to be no encoding.
//
// Where the facts would multiply, as the carries of a modulo totalizer make them, the auxiliary
// variables get levels below the inputs and are quantified bucket by bucket.
//
// Both the searches and the verifier use this, so an answer without a proof rests on it.
#pragma once

#include <optional>

#include "decoding/bdds.hpp"
#include "propagation/prober.hpp"

namespace pz {

struct Projection {
  struct Fact {
    std::vector<Lit> auxiliary;
    Index clause;            // of the formula, or kNoIndex and then the fact follows from the two
    uint32_t first, second;  // earlier facts
    bool is_merged;          // else resolved
  };

  struct Bucket {
    Level variable;  // kNoLevel in the last
    std::vector<Index> clauses;
    size_t passes_to;
  };

  std::vector<Fact> facts;
  std::vector<uint32_t> finished;  // the facts without auxiliary literals
  std::vector<Bucket> buckets;     // if there are no facts
  std::vector<Lit> inputs;  // in an order that keeps those together that the encoding joins first

  // The variables that the BDDs need, from the top down.
  std::vector<int32_t> variables(const Numbering &numbering) const;
};

// Nothing if the clauses are too entangled.
std::optional<Projection> plan_projection(const Formula &formula, Span<Index> clauses,
                                          Span<Lit> inputs, Control &control);
// The BDD is established.
Root project(const Projection &projection, const Formula &formula, const Numbering &numbering,
             Bdds &bdds);

// The second way of each.
std::optional<Projection> plan_buckets(const Formula &formula, Span<Index> clauses,
                                       Span<Lit> inputs, Control &control);
Root project_by_buckets(const Projection &projection, const Formula &formula,
                        const Numbering &numbering, Bdds &bdds);

}  // namespace pz
