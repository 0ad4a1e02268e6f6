#include "verifier/argument.hpp"

#include <algorithm>

#include "verifier/effort.hpp"

namespace pz {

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
  Argument argument;
  argument.modulus = given.modulus;
  require_sound(given.modulus >= 0 && given.modulus <= effort::kLargestFactor);
  if (given.has_model) {
    const int32_t size = int32_t(given.model.size);
    argument.model = read_literals({given.model, {&size, 1}, {}}, numbering)[0];
  }

  std::vector<Cube> cubes = read_literals(given.cubes, numbering);
  require_sound(given.atom_of_cube.size == cubes.size());
  for (size_t i = 0; i < cubes.size(); i++) {
    const size_t atom = size_t(given.atom_of_cube.data[i]);
    require_sound(atom && atom <= cubes.size() && !cubes[i].empty());
    argument.atoms.resize(std::max(argument.atoms.size(), atom));
    argument.atoms[atom - 1].push_back(std::move(cubes[i]));
  }
  argument.constraints = read_constraints(given.constraints, cubes.empty() ? &numbering : nullptr,
                                          clauses, argument.atoms.size());
  Constraints derived = read_constraints(given.derived, &numbering, 0);

  require_sound(given.factors.size == given.sums.literals.size);
  const int64_t *factor = given.factors.data;
  for (const auto &members :
       read_positions(given.sums, argument.constraints.size() + derived.size())) {
    Sum &sum = argument.sums.emplace_back();
    for (uint32_t constraint : members) sum.push_back({constraint, *factor++});
  }
  if (derived.empty()) return argument;
  require_sound(given.rules.size == derived.size() && given.divisors.size == derived.size() &&
                argument.sums.size() == derived.size() && cubes.empty() && !given.modulus);
  for (size_t i = 0; i < derived.size(); i++) {
    require_sound(given.rules.data[i] >= 0 && given.rules.data[i] <= PZ_LIFTING);
    argument.steps.push_back({pz_rule(given.rules.data[i]), std::move(argument.sums[i]),
                              given.divisors.data[i], std::move(derived[i])});
  }
  argument.sums.clear();
  return argument;
}

pz_argument Argument::give_to(Outputs &outputs, const Numbering &numbering) const {
  Clauses members, cubes;
  std::vector<int32_t> atom_of_cube, values, rules;
  std::vector<int64_t> factors, divisors;
  Constraints derived;
  const auto add = [&](const Sum &sum) {
    members.sizes.push_back(int32_t(sum.size()));
    for (const Summand &summand : sum) {
      members.literals.push_back(int32_t(summand.constraint));
      factors.push_back(summand.factor);
    }
  };
  std::for_each(sums.begin(), sums.end(), add);
  for (const Step &step : steps) {
    add(step.sum);
    derived.push_back(step.result);
    rules.push_back(step.rule);
    divisors.push_back(step.divisor);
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
          outputs.give(std::move(values)),
          give(derived, outputs, &numbering),
          outputs.give(std::move(rules)),
          outputs.give(std::move(divisors))};
}

}  // namespace pz
