#include "local/merging.hpp"

#include "gates/merging.hpp"
#include "gates/recovery.hpp"

namespace pz {

size_t tie_equal_gates(Database &database, Elimination &job, const Numbering &numbering,
                       const std::function<bool(Level)> &may_go) {
  // Elimination can do without, and should not end for lack of room here.
  if (!job.control.has_room(Circuit::bytes(database.levels(), database.literal_count()))) return 0;
  Circuit circuit(database.levels(), database.literal_count(), job.control);
  for (CRef c = 0; c < database.end(); c = database.next(c)) {
    if (!database.is_dead(c)) circuit.add_clause(database.literals(c), database.id(c));
  }
  const uint32_t given = circuit.clauses.size();
  recover_gates(circuit);
  merge_gates(circuit, effort::kLightSweeping, numbering, job.proof);

  size_t added = 0;
  for (uint32_t c = given; c < circuit.clauses.size(); c++) {
    const Span<Lit> clause = circuit.clauses[c];
    if (clause.size() == 1 || may_go(level_of(clause[0])) || may_go(level_of(clause[1]))) {
      database.add(clause, circuit.ids[c]);
      added++;
    } else {
      database.unlog(circuit.ids[c], clause);
    }
  }
  return added;
}

}  // namespace pz
