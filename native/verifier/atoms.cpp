#include "verifier/atoms.hpp"

#include <algorithm>

namespace pz {

Atoms::Atoms(const std::vector<std::vector<Cube>> &cubes, Premises &premises, Lines *lines)
    : cubes_(cubes), premises_(premises), lines_(lines), atoms_(cubes.size()) {
  for (size_t i = 0; lines && i < cubes.size(); i++) {
    std::vector<Name> names;
    for (const Cube &cube : cubes[i]) {
      std::vector<Name> negations;
      for (Lit lit : cube) negations.push_back(-premises.name(lit));
      names.push_back(-atoms_[i].not_cubes.emplace_back(lines->disjunction(negations)).name);
    }
    atoms_[i].whole = lines->disjunction(names);
  }
}

Line Atoms::some(Span<uint32_t> atoms) {
  std::vector<Leaf> leaves;
  std::vector<Name> goal;
  for (uint32_t atom : atoms) {
    for (uint32_t i = 0; i < cubes_[atom].size(); i++)
      leaves.push_back({&cubes_[atom][i], atom, i});
    goal.push_back(name(atom));
  }
  require_sound(!leaves.empty());
  std::sort(leaves.begin(), leaves.end(),
            [](const Leaf &a, const Leaf &b) { return *a.cube < *b.cube; });
  return by_cases(leaves.data(), leaves.data() + leaves.size(), 0, goal);
}

// The leaves share their first depth literals; goal has the atoms and the negations of those.
Line Atoms::by_cases(const Leaf *begin, const Leaf *end, size_t depth, std::vector<Name> &goal) {
  if (begin->cube->size() == depth) {
    const Atom &atom = atoms_[begin->atom];
    if (!lines_) return {};
    lines_->prove(Span<Name>(goal)).by(atom.not_cubes[begin->position].down);
    if (!atom.whole.ups.empty()) lines_->by(atom.whole.ups[begin->position]);
    return lines_->done();
  }
  Cube assumed(begin->cube->begin(), begin->cube->begin() + long(depth));
  std::vector<Line> cases;
  for (const Leaf *next; begin != end; begin = next) {
    const Lit lit = (*begin->cube)[depth];
    next = std::find_if(begin, end, [&](const Leaf &leaf) { return (*leaf.cube)[depth] != lit; });
    goal.push_back(-premises_.name(lit));
    cases.push_back(by_cases(begin, next, depth + 1, goal));
    goal.pop_back();
    assumed.push_back(negated(lit));
  }
  const Span<Id> hints = premises_.refute(assumed);
  if (!lines_) return {};
  const Line line = lines_->prove(Span<Name>(goal)).by(cases).done(hints);
  lines_->forget(cases);
  return line;
}

Line Atoms::not_both(uint32_t a, uint32_t b) {
  const auto is_literal = [&](uint32_t atom) {
    return cubes_[atom].size() == 1 && cubes_[atom][0].size() == 1;
  };
  if (is_literal(a) && is_literal(b)) {
    const Lit both[] = {cubes_[a][0][0], cubes_[b][0][0]};
    return premises_.refuted({both, 2}, lines_);
  }
  // The last of some lines that rule out the atom's cubes one by one rules out the atom.
  const auto rule_out = [&](uint32_t atom, Name beside, std::vector<Line> &parts) {
    if (parts.size() == 1) return parts[0];
    const Line line =
        lines_->prove({beside, -name(atom)}).by(parts).by(atoms_[atom].whole.down).done();
    lines_->forget(parts);
    return line;
  };
  std::vector<Line> against_b;
  Cube both;
  for (size_t i = 0; i < cubes_[a].size(); i++) {
    std::vector<Line> pairs;
    for (size_t j = 0; j < cubes_[b].size(); j++) {
      both.assign(cubes_[a][i].begin(), cubes_[a][i].end());
      both.insert(both.end(), cubes_[b][j].begin(), cubes_[b][j].end());
      const Span<Id> hints = premises_.refute(both);
      if (!lines_) continue;
      const Disjunction &not_first = atoms_[a].not_cubes[i], &not_second = atoms_[b].not_cubes[j];
      pairs.push_back(lines_->prove({not_first.name, not_second.name})
                          .by(not_first.ups)
                          .by(not_second.ups)
                          .done(hints));
    }
    if (lines_) against_b.push_back(rule_out(b, atoms_[a].not_cubes[i].name, pairs));
  }
  return lines_ ? rule_out(a, -name(b), against_b) : Line();
}

}  // namespace pz
