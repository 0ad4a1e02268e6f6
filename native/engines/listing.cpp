#include "engines/listing.hpp"

#include <utility>

#include "engines/effort.hpp"

namespace pz {
namespace {

class Listing {
 public:
  enum class Naming { none, fewer_clauses, linear_size, all_shared };

  Listing(Algebra &algebra, const std::vector<Ref> &roots, Naming naming = Naming::none)
      : algebra_(algebra), store_(algebra.store()), walk_(algebra.walk), roots_(roots) {
    walk_.visit(roots);
    account_.resize(32 * walk_.nodes().size());
    literals_ = weigh(naming);
  }

  // If the task allows it, and it pays.
  void choose_names() {
    const pz_eliminate_task &task = algebra_.job.task;
    const double plain = literals_;
    if (!task.first_fresh) return;
    const bool is_for_solver = task.goal == PZ_BOUNDED && plain <= double(task.max_literals);
    literals_ = weigh(is_for_solver ? Naming::fewer_clauses : Naming::linear_size);
    if (literals_ >= (is_for_solver ? effort::kWorthNaming : 1) * plain)
      literals_ = weigh(Naming::none);
  }

  double literals() const { return literals_; }
  std::vector<int32_t> &names() { return names_; }

  // Afterwards the proof has just these clauses.
  void write(const Indices &untouched, int64_t fresh) {
    const Formula &formula = algebra_.formula;
    for (uint32_t index : untouched)
      algebra_.job.out.residual.add(algebra_.numbering, formula[index], formula.id(index));
    account_.resize(32 * walk_.nodes().size() + size_t(12 * literals_));
    for (Ref ref : walk_.nodes()) {
      int32_t &name = names_[walk_.place(ref)];
      if (!name) continue;
      if (fresh > INT32_MAX) throw BadInput("reencoding needs variables above 2147483647");
      // In a proof the node has its variable already.
      name = algebra_.lemmas ? algebra_.lemmas->variable(ref) : int32_t(fresh++);
      clause_ = {-name};
      hints_.clear();
      expand(ref);
    }
    for (Ref root : roots_) {
      clause_.clear();
      hints_.assign(1, algebra_.lemmas ? algebra_.lemmas->unit(root) : 0);
      enter(root);
    }
    if (algebra_.lemmas) algebra_.lemmas->forget_all();
  }

 private:
  struct Weight {
    double clauses, literals;
  };

  // Chooses the nodes to name, if any, and returns the number of literals to write.
  double weigh(Naming naming) {
    const size_t places = walk_.nodes().size() + 2;
    std::vector<uint32_t> parents(places);
    std::vector<bool> prefixed(places);
    for (Ref root : roots_) parents[walk_.place(root)]++;
    for (Ref ref : walk_.nodes()) {
      const Node &node = store_[ref];
      for (Ref child : {node.pos, node.neg, node.rest}) parents[walk_.place(child)]++;
      prefixed[walk_.place(node.pos)] = prefixed[walk_.place(node.neg)] = true;
    }
    names_.assign(places, 0);
    std::vector<Weight> weights{{0, 0}, {1, 0}};
    double total = 0;
    for (Ref ref : walk_.nodes()) {
      const Node &node = store_[ref];
      const Weight p = weights[walk_.place(node.pos)], q = weights[walk_.place(node.neg)],
                   r = weights[walk_.place(node.rest)];
      Weight sum{p.clauses + q.clauses + r.clauses,
                 p.literals + p.clauses + q.literals + q.clauses + r.literals};
      const size_t place = weights.size();
      const double uses = parents[place];
      const bool saves_clauses = (uses - 1) * sum.clauses - uses >= effort::kSavedClauses;
      const bool saves_room = (uses > 1 && sum.literals > effort::kSharedLiterals) ||
                              (prefixed[place] && sum.clauses > effort::kPrefixedClauses);
      if ((naming == Naming::fewer_clauses && saves_clauses) ||
          (naming == Naming::linear_size && saves_room) ||
          (naming == Naming::all_shared && uses > 1 && sum.clauses > 1)) {
        names_[place] = 1;
        total += sum.literals + sum.clauses;
        sum = {1, 1};
      }
      weights.push_back(sum);
    }
    for (Ref root : roots_) total += weights[walk_.place(root)].literals;
    return total;
  }

  void enter(Ref ref) {
    if (ref == kFalse) return emit();
    const int32_t name = names_[walk_.place(ref)];
    if (!name) return expand(ref);
    clause_.push_back(name);
    emit();
    clause_.pop_back();
  }

  // A clause follows from the definitions along its path.
  void expand(Ref ref) {
    if (ref == kTrue) return;
    if (hints_.size() > clause_.size() + effort::kLongestDetour && algebra_.lemmas &&
        algebra_.job.proof->is_lrat()) {
      return expand_by_shortcut(ref);
    }
    const Node node = store_[ref];
    const int32_t variable = algebra_.numbering.name(node.level);
    const auto follow = [&](Ref child, Edge edge, int32_t literal) {
      if (child == kTrue) return;
      if (literal) clause_.push_back(literal);
      hints_.push_back(algebra_.lemmas ? algebra_.lemmas->edge(ref, edge) : 0);
      enter(child);
      hints_.pop_back();
      if (literal) clause_.pop_back();
    };
    follow(node.pos, Edge::pos, variable);
    follow(node.neg, Edge::neg, -variable);
    follow(node.rest, Edge::rest, 0);
  }

  // Else each clause would have a hint for every rest edge on its way, the square of a long chain.
  void expand_by_shortcut(Ref ref) {
    Proof &proof = *algebra_.job.proof;
    clause_.push_back(algebra_.lemmas->variable(ref));
    const Id shortcut = proof.add(clause_, hints_);
    clause_.pop_back();
    std::vector<Id> detour = std::exchange(hints_, {shortcut});
    expand(ref);
    hints_ = std::move(detour);
    proof.remove(shortcut, {});
  }

  void emit() {
    Elimination &job = algebra_.job;
    job.control.check();
    job.out.residual.add(clause_, job.proof ? job.proof->add(clause_, hints_) : 0);
  }

  Algebra &algebra_;
  const Store &store_;
  Walk &walk_;
  const std::vector<Ref> &roots_;
  Reservation account_{algebra_.job.control};
  double literals_;
  std::vector<int32_t> names_;  // by place; 0 for a node that is written out
  std::vector<int32_t> clause_;
  std::vector<Id> hints_;
};

}  // namespace

void list_residual(Algebra &algebra, const std::vector<Root> &held, const Indices &untouched) {
  Elimination &job = algebra.job;
  if (job.task.goal == PZ_DECIDE) {
    job.out.has_residual = algebra.trail.complete();
    return;
  }
  const std::vector<Ref> roots(held.begin(), held.end());
  Listing listing(algebra, roots);
  listing.choose_names();
  if (listing.literals() > double(job.task.max_literals)) {
    Size size{0, untouched.size()};
    for (Ref root : roots) size.add(size_of(root, algebra.walk));
    job.out.unlisted = size;
    throw Stop{PZ_TOO_LARGE};
  }
  listing.write(untouched, job.task.first_fresh);
  job.out.has_residual = true;
}

std::vector<int32_t> list_with_names(Algebra &algebra, Ref root, const Indices &untouched,
                                     int32_t highest) {
  const std::vector<Ref> roots{root};
  Listing listing(algebra, roots, Listing::Naming::all_shared);
  if (algebra.walk.nodes().size() > size_t(INT32_MAX - highest)) throw Stop{PZ_GAVE_UP};
  listing.write(untouched, int64_t{highest} + 1);
  return std::move(listing.names());
}

}  // namespace pz
