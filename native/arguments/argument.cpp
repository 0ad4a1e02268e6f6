#include "arguments/argument.hpp"

#include <algorithm>

#include "arguments/effort.hpp"

namespace pz {
namespace {

void require(bool condition) {
  if (!condition) throw Stop{PZ_GAVE_UP};
}

template <class Convert>
std::vector<std::vector<uint32_t>> read_lists(const pz_formula &lists, Convert convert) {
  std::vector<std::vector<uint32_t>> all;
  size_t at = 0;
  for (int32_t size : view(lists.sizes)) {
    require(size >= 0 && size_t(size) <= lists.literals.size - at);
    std::vector<uint32_t> &list = all.emplace_back();
    while (list.size() < size_t(size)) list.push_back(convert(lists.literals.data[at++]));
  }
  return all;
}

auto below(size_t end) {
  return
      [end](int32_t value) { return require(value >= 0 && size_t(value) < end), uint32_t(value); };
}

}  // namespace

Argument Argument::of(const Constraints &constraints, std::vector<Sum> sums, int32_t modulus) {
  Argument argument{{}, modulus, std::move(sums), {}, {}};
  std::vector<uint32_t> places(constraints.size(), kNoIndex);
  for (Sum &sum : argument.sums) {
    for (Summand &summand : sum) {
      uint32_t &place = places[summand.constraint];
      if (place == kNoIndex) {
        place = uint32_t(argument.constraints.size());
        argument.constraints.push_back(constraints[summand.constraint]);
      }
      summand.constraint = place;
    }
  }
  return argument;
}

Argument Argument::read(const pz_argument &given, const Numbering &numbering, size_t clauses) {
  const auto literal = [&](int32_t value) {
    require(value != INT32_MIN && numbering.find(std::abs(value)) != kNoLevel);
    return numbering.internal(value);
  };
  Argument argument;
  argument.modulus = given.modulus;
  require(given.modulus >= 0 && given.modulus <= effort::kLargestFactor);
  if (given.has_model) {
    argument.model.emplace();
    for (int32_t value : view(given.model)) argument.model->push_back(literal(value));
  }

  std::vector<Cube> cubes = read_lists(given.cubes, literal);
  require(given.atom_of_cube.size == cubes.size());
  for (size_t i = 0; i < cubes.size(); i++) {
    const size_t atom = below(cubes.size() + 1)(given.atom_of_cube.data[i]);
    require(atom && !cubes[i].empty());
    argument.atoms.resize(std::max(argument.atoms.size(), atom));
    argument.atoms[atom - 1].push_back(std::move(cubes[i]));
  }
  const auto atom = [&](int32_t value) {
    require(value && value != INT32_MIN && size_t(std::abs(value)) <= argument.atoms.size());
    return positive(Level(std::abs(value) - 1)) + (value < 0);
  };

  const pz_constraints &listed = given.constraints;
  auto literals =
      cubes.empty() ? read_lists(listed.literals, literal) : read_lists(listed.literals, atom);
  auto supports = read_lists(listed.supports, below(clauses));
  const size_t count = literals.size();
  require(supports.size() == count && listed.relations.size == count &&
          listed.bounds.size == count);
  for (size_t i = 0; i < count; i++) {
    std::vector<Lit> distinct = literals[i];
    require(normalise(distinct) && distinct.size() == literals[i].size());
    const auto relation = pz_relation(below(PZ_PARITY + 1)(listed.relations.data[i]));
    const auto bound = int32_t(below(distinct.size() + 1)(listed.bounds.data[i]));
    argument.constraints.push_back(
        {relation, std::move(literals[i]), bound, std::move(supports[i])});
  }

  require(given.factors.size == given.sums.literals.size);
  const int32_t *factor = given.factors.data;
  for (const std::vector<uint32_t> &members : read_lists(given.sums, below(count))) {
    Sum &sum = argument.sums.emplace_back();
    for (uint32_t constraint : members) sum.push_back({constraint, *factor++});
  }
  return argument;
}

// Without a numbering the literals are atoms.
pz_constraints give(const Constraints &constraints, Outputs &outputs, const Numbering *numbering) {
  Clauses literals, supports;
  std::vector<int32_t> relations, bounds, list;
  for (const Constraint &constraint : constraints) {
    list.clear();
    for (Lit lit : constraint.literals) {
      list.push_back(numbering ? numbering->external(lit)
                               : int32_t(level_of(lit) + 1) * (is_negative(lit) ? -1 : 1));
    }
    literals.add(list, 0);
    list.assign(constraint.support.begin(), constraint.support.end());
    supports.add(list, 0);
    relations.push_back(constraint.relation);
    bounds.push_back(constraint.bound);
  }
  return {outputs.give(std::move(literals)), outputs.give(std::move(relations)),
          outputs.give(std::move(bounds)), outputs.give(std::move(supports))};
}

pz_argument Argument::give_to(Outputs &outputs, const Numbering &numbering) const {
  Clauses members, cubes;
  std::vector<int32_t> factors, atom_of_cube, values;
  for (const Sum &sum : sums) {
    members.sizes.push_back(int32_t(sum.size()));
    for (const Summand &summand : sum) {
      members.literals.push_back(int32_t(summand.constraint));
      factors.push_back(int32_t(summand.factor));
    }
  }
  for (size_t atom = 0; atom < atoms.size(); atom++) {
    for (const Cube &cube : atoms[atom]) {
      cubes.add(numbering, cube, 0);
      atom_of_cube.push_back(int32_t(atom + 1));
    }
  }
  for (Lit lit : model ? Span<Lit>(*model) : Span<Lit>()) values.push_back(numbering.external(lit));
  return {give(constraints, outputs, atoms.empty() ? &numbering : nullptr),
          modulus,
          outputs.give(std::move(members)),
          outputs.give(std::move(factors)),
          outputs.give(std::move(cubes)),
          outputs.give(std::move(atom_of_cube)),
          model.has_value(),
          outputs.give(std::move(values))};
}

}  // namespace pz
