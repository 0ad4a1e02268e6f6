#include "arguments/cubes.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "arguments/effort.hpp"

namespace pz {
namespace {

class Classes {
 public:
  Classes(const Demands &demands, Survey &survey)
      : demands_(demands), survey_(survey), dead_(demands.size()), cells_(demands.size()) {
    dice_.mix(Dice(survey.dice).next());
  }

  // False if the time ran out, or the classes are too small to be worth going on.
  bool form() {
    for (uint32_t demand = 0; demand < demands_.size(); demand++) {
      for (const Cube &cube : demands_[demand]) {
        if (!survey_.has_time()) return false;
        survey_.prober.refutes(cube) ? dead_[demand].push_back(cube)
                                     : left_.push_back({&cube, demand});
      }
    }
    for (size_t failures = 0; !left_.empty(); count_++) {
      const uint64_t before = survey_.prober.ticks;
      const Items members = class_around(left_[0]);
      if (!survey_.has_time()) return false;
      size_t demands = 0;
      for (const Item &item : members) {
        std::vector<Cube> &cell = cells_[item.demand][count_];
        demands += cell.empty();
        cell.push_back(*item.cube);
      }
      failures = demands < effort::kFewestDemands ? failures + 1 : 0;
      if (failures == effort::kPoorClasses && failures > count_) return false;
      // A class that takes its share of the demands shows that the next is worth its cost too.
      if (demands >= effort::kFewestDemands && 2 * members.size() * demands >= left_.size()) {
        survey_.earn(effort::kClassFactor * (survey_.prober.ticks - before));
      }
      Items rest;
      std::set_difference(left_.begin(), left_.end(), members.begin(), members.end(),
                          std::back_inserter(rest));
      left_.swap(rest);
    }
    return true;
  }

  // By augmenting paths: where there is none, the demands that were reached are too many.
  std::optional<Argument> find_shortage() {
    std::vector<uint32_t> holder(count_, kNoIndex), reached_from(count_),
        held(demands_.size(), kNoIndex);
    Marks seen(count_);
    for (uint32_t start = 0; start < demands_.size() && survey_.has_time(); start++) {
      std::vector<uint32_t> queue{start};
      uint32_t free = kNoIndex;
      seen.clear();
      for (size_t i = 0; i < queue.size() && free == kNoIndex; i++) {
        survey_.spend(4 * cells_[queue[i]].size());
        for (const auto &[its_class, cubes] : cells_[queue[i]]) {
          if (!seen.add(its_class)) continue;
          reached_from[its_class] = queue[i];
          holder[its_class] == kNoIndex ? void(free = its_class)
                                        : queue.push_back(holder[its_class]);
        }
      }
      if (cells_[start].empty()) continue;  // propagation refutes it, which is no argument of ours
      if (free == kNoIndex) return argument_from(queue);
      while (free != kNoIndex) {
        holder[free] = reached_from[free];
        free = std::exchange(held[holder[free]], free);
      }
    }
    return std::nullopt;
  }

 private:
  struct Item {
    const Cube *cube;
    uint32_t demand;

    bool operator<(const Item &other) const {
      return demand != other.demand ? demand < other.demand : cube < other.cube;
    }
  };
  using Items = std::vector<Item>;  // in rising order

  Items compatible_with(const Item &member, const Items &items) {
    Items kept;
    for (size_t i = 0; i < items.size() && (i % 64 || survey_.has_time()); i++) {
      if (items[i].demand != member.demand) {
        both_.assign(member.cube->begin(), member.cube->end());
        both_.insert(both_.end(), items[i].cube->begin(), items[i].cube->end());
        if (!survey_.prober.refutes(both_)) continue;
      }
      kept.push_back(items[i]);
    }
    return kept;
  }

  // Takes members, by turns from each demand, and drops what does not conflict with them. Once
  // that has changed nothing for a while the rest is taken on trust: the proof will tell.
  Items grow(const Item &seed, const Item &second, const Items &around) {
    Items open = compatible_with(second, around);
    std::vector<const Cube *> taken{seed.cube, second.cube};
    std::vector<size_t> shares(demands_.size());
    // Cubes of one demand need not conflict, so only a third demand's tell the cliques apart.
    shares[seed.demand] = shares[second.demand] = 1;
    const size_t patience = second.cube->size() > 1 ? effort::kQuietMembers : SIZE_MAX;
    for (size_t quiet = 0; quiet < patience && survey_.has_time(); quiet++) {
      const Item *next = nullptr;
      std::pair<size_t, uint64_t> lowest{SIZE_MAX, 0};
      survey_.spend(open.size());
      // Each with the same chance: the demands' first cubes tend to have a literal in common.
      for (const Item &item : open) {
        const std::pair<size_t, uint64_t> rank{shares[item.demand], dice_.next()};
        if (rank < lowest && std::find(taken.begin(), taken.end(), item.cube) == taken.end()) {
          next = &item;
          lowest = rank;
        }
      }
      if (!next) break;
      taken.push_back(next->cube);
      shares[next->demand]++;
      const size_t before = open.size();
      open = compatible_with(Item(*next), open);
      if (open.size() < before) quiet = 0;
    }
    return open;
  }

  // A cube is in several cliques, as a pigeon's hole and as its resting place: take the largest.
  Items class_around(const Item seed) {
    const Items around = compatible_with(seed, left_);
    Items best{seed}, untried;
    std::copy_if(around.begin(), around.end(), std::back_inserter(untried),
                 [&](const Item &item) { return item.demand != seed.demand; });
    for (size_t tries = 0; tries < effort::kClassTries && !untried.empty() && survey_.has_time();
         tries++) {
      Items members = grow(seed, untried[dice_.below(untried.size())], around), rest;
      if (!std::binary_search(members.begin(), members.end(), seed)) break;
      std::set_difference(untried.begin(), untried.end(), members.begin(), members.end(),
                          std::back_inserter(rest));
      untried.swap(rest);
      if (members.size() > best.size()) best.swap(members);
      if (2 * untried.size() < best.size()) break;
    }
    return best;
  }

  Argument argument_from(const std::vector<uint32_t> &demands) {
    Argument argument;
    std::map<uint32_t, std::vector<Lit>> classes;
    for (uint32_t demand : demands) {
      std::vector<Lit> atoms;
      // Cubes that fail by themselves conflict with everything, so they can go with any atom.
      std::vector<Cube> &first = cells_[demand].begin()->second;
      first.insert(first.end(), dead_[demand].begin(), dead_[demand].end());
      for (auto &[its_class, cubes] : cells_[demand]) {
        atoms.push_back(positive(Level(argument.atoms.size())));
        classes[its_class].push_back(atoms.back());
        argument.atoms.push_back(std::move(cubes));
      }
      argument.constraints.push_back(at_least_one(atoms));
    }
    for (const auto &[its_class, atoms] : classes)
      argument.constraints.push_back(at_most(1, atoms));
    Sum &sum = argument.sums.emplace_back();
    for (uint32_t i = 0; i < argument.constraints.size(); i++) sum.push_back({i, 1});
    return argument;
  }

  const Demands &demands_;
  Survey &survey_;
  Items left_;
  std::vector<std::vector<Cube>> dead_;                       // by demand
  std::vector<std::map<uint32_t, std::vector<Cube>>> cells_;  // by demand and class
  uint32_t count_ = 0;
  Cube both_;
  Dice dice_;
};

}  // namespace

std::optional<Argument> count_cubes(const Demands &demands, Survey &survey) {
  if (demands.size() < effort::kFewestDemands) return std::nullopt;
  for (const Demand &demand : demands) {
    if (demand[0].size() + demand.back().size() > 2)
      survey.earn(effort::kTicksPerCube * demand.size());
  }
  Classes classes(demands, survey);
  const bool is_formed = classes.form();
  survey.prober.reset();
  return is_formed ? classes.find_shortage() : std::nullopt;
}

}  // namespace pz
