// Minimum degree and minimum fill: eliminates the cheapest vertex of the interaction graph again
// and again, joining its neighbours. A step is quadratic in the degree, too slow for Python.
#include <algorithm>
#include <cmath>
#include <memory>
#include <queue>

#include "base/lists.hpp"
#include "formula/formula.hpp"
#include "graph/effort.hpp"
#include "graph/graph.hpp"

namespace pz {
namespace {

class Greedy {
 public:
  // With the seed 0, ties go by the numbering.
  Greedy(Context &context, const pz_order_task &task, uint32_t seed)
      : context_(context),
        task_(task),
        seed_(seed),
        numbering_(view(task.formula.literals)),
        is_last_(numbering_.flags(view(task.last))),
        account_(context.control, 96 * numbering_.size()),
        neighbours_(numbering_.size()),
        stamps_(numbering_.size()),
        costs_(numbering_.size()),
        position_(numbering_.size(), kNoLevel) {}

  // It stops once the tables have so many entries.
  void run(double most_entries) {
    connect();
    for (Level vertex = 0; vertex < numbering_.size(); vertex++) enqueue(vertex);
    const uint64_t limit =
        work_ + effort::kOrderWork + effort::kOrderWorkPerLiteral * task_.formula.literals.size;
    while (!queue_.empty() && entries_ < most_entries) {
      const Level vertex = Level(queue_.top());
      const uint64_t cost = uint64_t(queue_.top() >> 32);
      queue_.pop();
      if (position_[vertex] != kNoLevel || cost != costs_[vertex]) continue;
      position_[vertex] = Level(order_.size());
      order_.push_back(vertex);
      width_ = std::max(width_, neighbours_[vertex].size());
      entries_ += std::ldexp(1, int(std::min<size_t>(neighbours_[vertex].size(), 512)));
      if (task_.max_width && int64_t(width_) > task_.max_width) throw Stop{PZ_GAVE_UP};
      // Past the limit what is left is dense, and goes in the order that it has.
      if (work_ < limit) eliminate(vertex);
    }
  }

  double entries() const { return entries_; }
  uint64_t work() const { return work_ + effort::kWorkToStart * task_.formula.literals.size; }

  pz_order_result result() {
    Outputs &outputs = context_.outputs;
    return {outputs.give(numbering_.named(order_)), outputs.give(numbering_.named(tree())),
            int64_t(width_), entries_};
  }

 private:
  void connect() {
    const Formula formula(task_.formula, numbering_, nullptr, context_.control);
    std::vector<std::vector<Span<Lit>>> cliques(numbering_.size());
    const Reservation account(context_.control, 32 * task_.formula.literals.size);
    for (size_t i = 0; i < formula.size(); i++) {
      if (formula[i].size() > effort::kMaxClique) continue;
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
    if (around.size() > effort::kHub) return missing;
    const uint64_t now = ++now_;
    for (Level other : around) stamps_[other] = now;
    for (Level other : around) {
      if (neighbours_[other].size() > 16 * effort::kHub) continue;
      for (Level next : neighbours_[other]) missing -= stamps_[next] == now;
      work_ += neighbours_[other].size();
    }
    return missing;
  }

  void enqueue(Level vertex) {
    const bool by_fill = task_.by_fill;
    uint64_t cost = 1 + (by_fill ? missing_edges(vertex) : neighbours_[vertex].size());
    // Up to a quarter more, so that near ties fall differently too.
    if (seed_) cost = cost * (1024 + scrambled(uint64_t{seed_} << 32 | vertex) % 256);
    if (cost != costs_[vertex]) push(vertex, cost);
    costs_[vertex] = cost;
  }

  void push(Level vertex, uint64_t cost) {
    queue_.push(Entry{is_last_[vertex]} << 96 | Entry{cost} << 32 | vertex);
  }

  void drop_stale_entries() {
    queue_ = {};
    for (Level vertex = 0; vertex < numbering_.size(); vertex++) {
      if (position_[vertex] == kNoLevel) push(vertex, costs_[vertex]);
    }
  }

  void eliminate(Level vertex) {
    const std::vector<Level> &around = neighbours_[vertex];
    for (Level other : around) {
      std::vector<Level> &list = neighbours_[other];
      list.erase(std::find(list.begin(), list.end(), vertex));
      const uint64_t now = stamps_[other] = ++now_;
      for (Level next : list) stamps_[next] = now;
      for (Level next : around) add_if_new(other, next);
      work_ += list.size() + around.size();
    }
    for (Level other : around) enqueue(other);
    if (queue_.size() > effort::kEntriesPerVertex * numbering_.size()) drop_stale_entries();
    watch();
  }

  // A vertex's parent is the first to go of the neighbours that it had. Light subtrees come first.
  std::vector<Level> tree() {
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
    std::vector<Level> listed;
    for (std::vector<Level> stack{top}; !stack.empty();) {
      const Level vertex = stack.back();
      stack.pop_back();
      if (vertex != top) listed.push_back(vertex);
      std::vector<Level> &below = children[vertex];
      std::stable_sort(below.begin(), below.end(),
                       [&](Level a, Level b) { return weight[a] > weight[b]; });
      stack.insert(stack.end(), below.begin(), below.end());
    }
    return listed;
  }

  // Whether the vertex goes last, its cost, and the vertex: as one number they compare fastest.
  using Entry = unsigned __int128;

  Context &context_;
  const pz_order_task &task_;
  const uint32_t seed_;
  const Numbering numbering_;
  const std::vector<bool> is_last_;
  Reservation account_;
  std::vector<std::vector<Level>> neighbours_;
  std::vector<uint64_t> stamps_, costs_;
  std::vector<Level> position_, order_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  uint64_t now_ = 0, work_ = 0;
  size_t edges_ = 0, width_ = 0;
  double entries_ = 0;
};

}  // namespace

pz_status order_greedily(Context &context, const pz_order_task &task, pz_order_result &result) {
  auto best = std::make_unique<Greedy>(context, task, 0);
  best->run(HUGE_VAL);
  uint64_t work = best->work();
  for (uint32_t seed = 1; task.is_thorough && best->entries() < effort::kHopelessEntries; seed++) {
    if (double(work) > std::min(best->entries() * effort::kWorkPerEntry, effort::kThoroughWork))
      break;
    auto other = std::make_unique<Greedy>(context, task, seed);
    other->run(best->entries());
    work += 1 + other->work();  // an empty graph takes none
    context.control.check();
    if (other->entries() < best->entries()) best = std::move(other);
  }
  result = best->result();
  return PZ_DONE;
}

}  // namespace pz
