// Minimum degree and minimum fill: eliminates the cheapest vertex of the interaction graph again
// and again, joining its neighbours. A step is quadratic in the degree, too slow for Python.
#include <algorithm>
#include <queue>
#include <tuple>

#include "engines/engines.hpp"
#include "engines/schedule.hpp"

namespace pz {
namespace {

// A longer clause is left out: under any order it takes one node a level.
constexpr size_t kMaxClique = 128;
constexpr size_t kHub = 48;  // above this degree the fill is taken to be the worst
constexpr uint64_t kWork = 100'000'000, kWorkPerLiteral = 100;

class Greedy {
 public:
  explicit Greedy(Context &context)
      : context_(context),
        numbering_(view(context.task.formula.literals)),
        schedule_(context.task, numbering_),
        account_(context.control, 96 * numbering_.size()),
        neighbours_(numbering_.size()),
        stamps_(numbering_.size()),
        costs_(numbering_.size()),
        position_(numbering_.size(), kNoLevel) {}

  void run() {
    connect();
    for (Level vertex = 0; vertex < numbering_.size(); vertex++) enqueue(vertex);
    const uint64_t limit = work_ + kWork + kWorkPerLiteral * context_.task.formula.literals.size;
    size_t width = 0;
    while (!queue_.empty()) {
      const auto [last, cost, vertex] = queue_.top();
      queue_.pop();
      if (position_[vertex] != kNoLevel || cost != costs_[vertex]) continue;
      position_[vertex] = Level(order_.size());
      order_.push_back(vertex);
      width = std::max(width, neighbours_[vertex].size());
      // Past the limit what is left is dense, and goes in the order that it has.
      if (work_ < limit) eliminate(vertex);
    }
    for (Level vertex : order_) context_.out.variables.push_back(numbering_.name(vertex));
    context_.out.numbers = {int64_t(width)};
    list_tree();
  }

 private:
  void connect() {
    const Formula formula(context_.task.formula, numbering_, nullptr, context_.control);
    std::vector<std::vector<Span<Lit>>> cliques(numbering_.size());
    const Reservation account(context_.control, 32 * context_.task.formula.literals.size);
    for (size_t i = 0; i < formula.size(); i++) {
      if (formula[i].size() > kMaxClique) continue;
      for (Lit lit : formula[i]) cliques[level_of(lit)].push_back(formula[i]);
    }
    for (Level vertex = 0; vertex < numbering_.size(); vertex++) {
      stamps_[vertex] = ++now_;
      for (Span<Lit> clique : cliques[vertex]) {
        for (Lit lit : clique) add_if_new(vertex, level_of(lit));
      }
      watch();
    }
  }

  void add_if_new(Level vertex, Level other) {
    if (stamps_[other] == now_) return;
    stamps_[other] = now_;
    neighbours_[vertex].push_back(other);
    edges_++;
  }

  void watch() {
    context_.control.check();
    account_.resize(96 * numbering_.size() + 8 * edges_ + 48 * queue_.size());
  }

  uint64_t missing_edges(Level vertex) {
    const std::vector<Level> &around = neighbours_[vertex];
    uint64_t missing = around.size() * (around.size() - 1);
    if (around.size() > kHub) return missing;
    ++now_;
    for (Level other : around) stamps_[other] = now_;
    for (Level other : around) {
      if (neighbours_[other].size() > 16 * kHub) continue;
      for (Level next : neighbours_[other]) missing -= stamps_[next] == now_;
      work_ += neighbours_[other].size();
    }
    return missing;
  }

  void enqueue(Level vertex) {
    const bool by_fill = context_.task.kind == PZ_MIN_FILL;
    const uint64_t cost = 1 + (by_fill ? missing_edges(vertex) : neighbours_[vertex].size());
    if (cost != costs_[vertex]) queue_.emplace(schedule_.kept[vertex], cost, vertex);
    costs_[vertex] = cost;
  }

  void eliminate(Level vertex) {
    const std::vector<Level> &around = neighbours_[vertex];
    for (Level other : around) {
      std::vector<Level> &list = neighbours_[other];
      list.erase(std::find(list.begin(), list.end(), vertex));
      stamps_[other] = ++now_;
      for (Level next : list) stamps_[next] = now_;
      for (Level next : around) add_if_new(other, next);
      work_ += list.size() + around.size();
    }
    for (Level other : around) enqueue(other);
    watch();
  }

  // A vertex's parent is the first to go of the neighbours that it had. Light subtrees come first.
  void list_tree() {
    const Level top = numbering_.size();
    std::vector<std::vector<Level>> children(top + 1);
    std::vector<size_t> weight(top + 1, 1);
    for (Level vertex : order_) {
      Level next = kNoLevel;
      for (Level other : neighbours_[vertex]) {
        if (position_[other] > position_[vertex]) next = std::min(next, position_[other]);
      }
      const Level parent = next == kNoLevel ? top : order_[next];
      children[parent].push_back(vertex);
      weight[parent] += weight[vertex];
    }
    for (std::vector<Level> stack{top}; !stack.empty();) {
      const Level vertex = stack.back();
      stack.pop_back();
      if (vertex != top) context_.out.literals.push_back(numbering_.name(vertex));
      std::vector<Level> &below = children[vertex];
      std::stable_sort(below.begin(), below.end(),
                       [&](Level a, Level b) { return weight[a] > weight[b]; });
      stack.insert(stack.end(), below.begin(), below.end());
    }
  }

  using Entry = std::tuple<bool, uint64_t, Level>;

  Context &context_;
  const Numbering numbering_;
  const Schedule schedule_;
  Reservation account_;
  std::vector<std::vector<Level>> neighbours_;
  std::vector<uint64_t> stamps_, costs_;
  std::vector<Level> position_, order_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  uint64_t now_ = 0, work_ = 0;
  size_t edges_ = 0;
};

}  // namespace

pz_status order_greedily(Context &context) {
  Greedy(context).run();
  return PZ_DONE;
}

}  // namespace pz
