// Clauses for inequalities and parities. Stored proofs are about these, so they must never change.
//
// An inequality becomes its reduced BDD, with two clauses for a node (Abío, Nieuwenhuis, Oliveras,
// Rodríguez-Carbonell and Mayer-Eichberger, JAIR 2012). Without weights that is the sequential
// counter. Where the BDD is too large, it becomes a network of adders (Eén and Sörensson, 2006).
#include "formats/encode.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <utility>

#include "base/intervals.hpp"
#include "formula/formula.hpp"

namespace pz {
namespace {

// Part of the format, as docs/formats.md has it.
constexpr uint64_t kMostNodes = 1 << 21, kMostWeightedNodes = 1 << 17, kNodesPerLiteral = 16;
constexpr size_t kLongestInDiagram = 64, kLongestXor = 5;

constexpr size_t kAlways = EncodedDiagram::kAlways, kNever = EncodedDiagram::kNever;

class Writer {
 public:
  Writer(int32_t its_variables, Control &its_control)
      : variables(its_variables), control(its_control), account_(control) {}

  int32_t fresh() {
    if (variables == INT32_MAX)
      throw BadInput("the encoding needs variables above 2147483647; use lower variable numbers");
    return ++variables;
  }

  // A 0 stands for a false literal.
  void add(Span<int32_t> clause) {
    if (clauses.sizes.size() % 4096 == 0) {
      control.check();
      account_.resize(8 * (clauses.literals.size() + clauses.sizes.size()));
    }
    const size_t before = clauses.literals.size();
    std::remove_copy(clause.begin(), clause.end(), std::back_inserter(clauses.literals), 0);
    clauses.sizes.push_back(int32_t(clauses.literals.size() - before));
  }
  void add(std::initializer_list<int32_t> clause) { add({clause.begin(), clause.size()}); }

  void add_parity(Span<int32_t> literals, bool is_odd) {
    std::vector<int32_t> clause(literals.size());
    for (unsigned signs = 0; signs < 1u << literals.size(); signs++) {
      if (__builtin_parity(signs) == is_odd) continue;
      for (size_t i = 0; i < literals.size(); i++)
        clause[i] = signs >> i & 1 ? -literals[i] : literals[i];
      add(clause);
    }
  }

  Clauses clauses;
  int32_t variables;
  Control &control;

 private:
  Reservation account_;
};

// The root is true, and so is what is left of it where the literals are. Each node gets its name
// and the numbers of its clauses.
void write_nodes(EncodedDiagram &diagram, Writer &writer) {
  if (diagram.root == kNever) return writer.add({});
  std::vector<EncodedDiagram::Node> &nodes = diagram.nodes;
  std::vector<bool> holds(nodes.size());
  for (size_t node = diagram.root; node != kAlways; node = nodes[node].children[1])
    holds[node] = true;
  for (size_t i = 0; i < nodes.size(); i++) {
    EncodedDiagram::Node &node = nodes[i];
    const auto [if_false, if_true] = node.children;
    if (!holds[i] && if_true == kAlways && if_false == kNever) {
      node.name = node.literal;
      continue;
    }
    if (!holds[i]) node.name = writer.fresh();
    if (if_true != kAlways && !holds[if_true]) {
      node.clauses[1] = writer.clauses.sizes.size();
      writer.add({-node.name, nodes[if_true].name});
    }
    if (if_false == kNever || !holds[if_false]) {
      node.clauses[0] = writer.clauses.sizes.size();
      writer.add({-node.name, node.literal, if_false == kNever ? 0 : nodes[if_false].name});
    }
  }
}

class Inequality {
 public:
  Inequality(Span<int32_t> literals, const int64_t *digits, size_t length, bool is_roomy,
             Writer &writer)
      : literals_(literals),
        digits_(digits),
        length_(length),
        is_roomy_(is_roomy),
        writer_(writer) {}

  void write() {
    if (length_ == 1 && digits_[literals_.size()] == 1) return writer_.add(literals_);
    if (!write_diagram()) as_adders();
  }

  bool write_diagram() {
    if (length_ == 1) return as_diagram<uint64_t>();
    return length_ <= kLongestInDiagram && as_diagram<Natural>();
  }

  EncodedDiagram written;

 private:
  bool bit(size_t number, size_t place) const {
    return place < length_ * PZ_DIGIT_BITS &&
           digits_[number * length_ + place / PZ_DIGIT_BITS] >> place % PZ_DIGIT_BITS & 1;
  }

  void load(size_t number, uint64_t &value) const { value = uint64_t(digits_[number]); }
  void load(size_t number, Natural &value) const {
    for (size_t i = 0; i < length_; i++)
      value.add(uint64_t(digits_[number * length_ + i]), i * PZ_DIGIT_BITS);
  }

  // Whether the needs that each level can have are few enough, in the given order.
  bool is_surely_small() const {
    if (length_ > 1) return false;
    const size_t size = literals_.size();
    const uint64_t bound = uint64_t(digits_[size]),
                   total = std::accumulate(digits_, digits_ + size, uint64_t{0});
    const uint64_t most = is_roomy_ || total == size ? kMostNodes : kMostWeightedNodes;
    uint64_t before = 0, nodes = 0;
    for (size_t i = 0; i < size && nodes <= most; before += uint64_t(digits_[i++])) {
      const uint64_t lowest = bound > before ? bound - before : 1;
      const uint64_t highest = std::max(std::min(bound, total - before), lowest);
      nodes += std::min(highest - lowest + 1, uint64_t{1} << std::min<size_t>({i, size - i, 62}));
    }
    return nodes <= most;
  }

  template <class Number>
  bool as_diagram() {
    const size_t size = literals_.size();
    std::vector<Number> numbers(size + 1), weights;
    for (size_t i = 0; i <= size; i++) load(i, numbers[i]);
    std::vector<size_t> &order = written.order;
    order.resize(size);
    std::iota(order.begin(), order.end(), 0);
    const bool is_small = is_surely_small();
    if (!is_small) {
      std::stable_sort(order.begin(), order.end(),
                       [&](size_t a, size_t b) { return numbers[b] < numbers[a]; });
    }
    for (size_t i : order) weights.push_back(numbers[i]);

    struct TooLarge {};
    const uint64_t most_intervals = is_small ? UINT64_MAX : kNodesPerLiteral * size;
    uint64_t intervals = 0;
    Reservation account(writer_.control);
    const auto make = [&](size_t term, size_t if_false, size_t if_true) {
      intervals++;
      if (intervals > most_intervals) throw TooLarge{};
      if (intervals % 1024 == 0) {
        writer_.control.check();
        account.resize(intervals * (120 + 24 * length_));
      }
      if (if_false == if_true) return if_true;
      written.nodes.push_back({literals_[order[term]], {if_false, if_true}});
      return written.nodes.size() - 1;
    };
    try {
      written.root = build_by_intervals(weights, numbers[size], kAlways, kNever, make);
    } catch (const TooLarge &) {
      return false;
    }
    write_nodes(written, writer_);
    return true;
  }

  void as_adders() {
    std::vector<int32_t> sum;  // its bits; 0 for one that is never set
    std::deque<int32_t> carries;
    for (size_t place = 0; place < length_ * PZ_DIGIT_BITS || !carries.empty(); place++) {
      std::deque<int32_t> column = std::exchange(carries, {});
      for (size_t i = 0; i < literals_.size(); i++) {
        if (bit(i, place)) column.push_back(literals_[i]);
      }
      while (column.size() > 1) carries.push_back(add_first_of(column));
      sum.push_back(column.empty() ? 0 : column[0]);
    }
    // From the top down: `tied` says that the bits so far are the bound's.
    const size_t bound = literals_.size();
    size_t last = 0;
    while (!bit(bound, last)) last++;
    int32_t tied = 0;
    for (size_t place = sum.size(); place-- > last;) {
      if (bit(bound, place)) {
        writer_.add({-tied, sum[place]});
      } else if (sum[place]) {
        const int32_t before = std::exchange(tied, writer_.fresh());
        writer_.add({-before, sum[place], tied});
      }
    }
  }

  // Returns the carry.
  int32_t add_first_of(std::deque<int32_t> &column) {
    std::vector<int32_t> in;
    for (; in.size() < 3 && !column.empty(); column.pop_front()) in.push_back(column.front());
    const int32_t digit = writer_.fresh(), carry = writer_.fresh();
    const bool is_full = in.size() == 3;
    for (size_t i = 0; i < in.size(); i++) {
      for (size_t j = 0; j < i; j++) {
        writer_.add({-in[j], -in[i], carry});
        if (is_full) writer_.add({in[j], in[i], -carry});
      }
      if (!is_full) writer_.add({in[i], -carry});
    }
    in.push_back(digit);
    writer_.add_parity(in, false);
    column.push_back(digit);
    return carry;
  }

  const Span<int32_t> literals_;
  const int64_t *const digits_;
  const size_t length_;
  const bool is_roomy_;
  Writer &writer_;
};

void write_parity(Span<int32_t> literals, bool is_odd, Writer &writer) {
  std::vector<int32_t> piece;
  for (size_t i = 0; i < literals.size(); i++) {
    if (piece.size() == kLongestXor - 1 && i + 1 < literals.size()) {
      piece.push_back(writer.fresh());
      writer.add_parity(piece, false);
      piece = {piece.back()};
    }
    piece.push_back(literals[i]);
  }
  writer.add_parity(piece, is_odd);
}

int64_t tautologies_in(const pz_formula &formula) {
  int64_t count = 0;
  std::vector<Lit> clause;
  for_each_clause(formula, [&](size_t, Span<int32_t> given) {
    clause.clear();
    for (int32_t literal : given)
      clause.push_back(positive(Level(std::abs(literal))) + (literal < 0));
    count += !normalise(clause);
  });
  return count;
}

}  // namespace

std::optional<EncodedDiagram> diagram_of(Span<int32_t> literals, Span<int64_t> digits,
                                         bool is_roomy, int32_t variables, Control &control) {
  Writer writer(variables, control);
  Inequality inequality(literals, digits.begin(), 1, is_roomy, writer);
  if (digits[literals.size()] < 1 || !inequality.write_diagram()) return std::nullopt;
  inequality.written.clauses = std::move(writer.clauses);
  return std::move(inequality.written);
}

pz_status encode(Context &context, const pz_encode_task &task, pz_encode_result &result) {
  Writer writer(task.variables, context.control);
  std::vector<int32_t> counts;
  const int64_t *digits = task.digits.data;
  for_each_clause(task.literals, [&](size_t i, Span<int32_t> literals) {
    const size_t before = writer.clauses.sizes.size(), length = size_t(task.lengths.data[i]);
    if (task.relations.data[i] == PZ_PARITY) {
      write_parity(literals, digits[literals.size()], writer);
    } else {
      const bool is_roomy = task.last_is_roomy && i + 1 == task.lengths.size;
      Inequality(literals, digits, length, is_roomy, writer).write();
    }
    digits += (literals.size() + 1) * length;
    if (writer.clauses.sizes.size() + task.formula.sizes.size > INT32_MAX)
      throw BadInput("the encoding has over 2147483647 clauses");
    counts.push_back(int32_t(writer.clauses.sizes.size() - before));
  });
  result = {context.outputs.give(std::move(writer.clauses)),
            context.outputs.give(std::move(counts)), writer.variables,
            tautologies_in(task.formula)};
  return PZ_DONE;
}

}  // namespace pz
