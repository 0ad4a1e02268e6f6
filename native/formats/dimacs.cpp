// Reads DIMACS CNF as people and model counters have it, and on request what WCNF, CNF+, KNF
// and CryptoMiniSat add; docs/formats.md has the rules. The caller has unpacked and transcoded the
// text, and compares the counts with the header's.
#include <utility>

#include "base/inline.hpp"
#include "formats/formats.hpp"
#include "formats/text.hpp"

namespace pz {
namespace {

std::string lowered(std::string_view word) {
  std::string lower(word);
  for (char &c : lower) c = c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
  return lower;
}

// What a file with this word, in its header or among its clauses, probably is.
std::string likely_format(const std::string &word) {
  if (word == "wcnf" || word == "wcnf+" || word == "h") return "weighted MaxSAT (WCNF)";
  if (word == "a" || word == "e" || word == "qcnf") return "a quantified formula (QDIMACS)";
  if (word == "cnf+" || word == "knf" || word == "k" || word == "<=" || word == ">=") {
    return "CNF with cardinality constraints (CNF+ or KNF)";
  }
  if (word == "inccnf") return "incremental CNF (iCNF)";
  if (word == "dnf") return "disjunctive normal form";
  if (word == "edge" || word == "col") return "a DIMACS graph";
  if (word == "aag" || word == "aig") return "an AIGER circuit";
  if (word == "s" || word == "v") return "a solver's output";
  if (word == "d") return "a DRAT proof";
  if (word == "*" || word == "min:") return "a pseudo-Boolean problem (OPB)";
  if (word == "xnf" ||
      (word[0] == 'x' && (word.size() == 1 || word[1] == '-' || is_digit(word[1])))) {
    return "CNF with XOR constraints";
  }
  if (word[0] == '(') return "SMT-LIB";
  if (word[0] == '<') return "HTML or XML";
  return "";
}

class DimacsReader : TextReader {
 public:
  DimacsReader(const pz_read_task &task, pz_read_result &result)
      : TextReader(task.text, result), takes_constraints_(task.takes_constraints) {
    result_.is_weighted = task.is_weighted;
  }

  void run(Outputs &outputs) {
    while (at_ != end_) {
      const char c = *at_;
      if (is_blank(c)) {
        at_++;
      } else if (result_.is_weighted && weight_.empty() && is_at_weight()) {
        take_weight();
      } else if (is_digit(c) || c == '-' || c == '+') {
        take_literal(number());
      } else if (ends_line(c)) {
        pass_line_end();
      } else if (!result_.is_weighted && at_counting_line()) {
        keep_line("");
      } else if (!takes_constraints_ || !constraint()) {
        other_text();
      }
    }
    const bool open = out_.literals.size() > start_;
    if (!open && !weight_.empty()) {
      line_ = result_.last_line;
      fail("the file ends after a weight: it is cut off");
    }
    if (open) end_clause();
    result_.ends_within_line |= open && result_.last_line == line_;
    if (result_.surplus_zero_line && entries() > result_.declared_clauses) {
      line_ = result_.surplus_zero_line;
      fail(
          "a lone 0 in a file with more clauses than its header says may be the empty clause or a "
          "stray: correct the header, or remove the 0");
    }
    result_.formula = outputs.give(std::move(out_));
    result_.format = outputs.give(std::move(format_));
    result_.weights = outputs.give(std::move(weights_));
    result_.top = outputs.give(std::string(top_));
    give_to(outputs);
    result_.lacks_last_zero = open;
  }

 private:
  [[noreturn]] void unexpected(std::string_view found, const std::string &wanted) {
    const std::string format = found.empty() ? "" : likely_format(lowered(found));
    if (!format.empty() && !(takes_constraints_ && result_.is_weighted))
      fail("found " + quoted(found) + ": this seems to be " + format + ", not CNF");
    expected(wanted, found);
  }

  // A weight (w) or shown variables (vp). A w line of CNF+ has a relation.
  static bool is_counting_line(std::string_view line) {
    const size_t length = line.substr(0, 2) == "vp" ? 2 : line.substr(0, 1) == "w";
    return length && line.size() > length && is_blank(line[length]) &&
           line.substr(0, line.find_first_of("cC")).find_first_of("*<>=") == line.npos;
  }

  bool at_counting_line() const {
    return (*at_ == 'w' || *at_ == 'v') && out_.literals.size() == start_ &&
           is_counting_line(rest_of_line());
  }

  // MaxSAT and the counting competition of 2020 both have the header p wcnf.
  bool has_weight_line() const {
    for (const char *first = at_; first != end_;) {
      first = std::find_if(first, end_, [](char c) { return !is_blank(c) && !ends_line(c); });
      const char *const last = std::find_if(first, end_, ends_line);
      if (is_counting_line({first, size_t(last - first)})) return true;
      first = last;
    }
    return false;
  }

  // The clauses and constraints so far that every header counts.
  int64_t entries() const { return int64_t(out_.sizes.size() + senses_.size() - xors_); }

  bool at_comment() const { return at_ != end_ && (*at_ == 'c' || *at_ == 'C'); }

  PZ_INLINE int32_t number() {
    const char *const first = at_;
    const bool negative = *at_ == '-';
    at_ += !is_digit(*at_);
    const char *const digits = at_;
    int64_t value = 0;
    for (; at_ != end_ && is_digit(*at_); at_++) {
      value = std::min(10 * value + (*at_ - '0'), int64_t{1} << 32);
    }
    // Without a header, 2c is more likely no DIMACS at all than a literal and a comment.
    const bool commented = at_comment() && (result_.has_header || !value);
    if (at_ == digits || !(at_break() || commented) || (negative && !value)) {
      at_ = first;
      unexpected(word(), "a literal of a DIMACS CNF clause");
    }
    if (value > INT32_MAX) {
      at_ = first;
      fail(quoted(word()) + " is past the highest variable number, 2147483647");
    }
    return int32_t(negative ? -value : value);
  }

  // A line with nothing but a 0 has no weight. It is a trailer, or else an error.
  bool is_at_weight() {
    if (after_trailer_ || *at_ == 'h' || *at_ == 'H') return !after_trailer_;
    if (*at_ != '0') return is_digit(*at_) || *at_ == '-' || *at_ == '+' || *at_ == '.';
    const std::string_view line = rest_of_line();
    return !std::all_of(line.begin() + 1, line.end(), is_blank);
  }

  // Such as 5, -0.25, 1e-3 or 1/4.
  std::string_view weight(const char *what) {
    const char *const first = at_;
    if (!take("+")) take("-");
    bool is_number = !digits().empty();
    if (take("/")) {
      is_number &= digits().find_first_not_of('0') != std::string_view::npos;
    } else {
      is_number |= take(".") && !digits().empty();
      exponent();
    }
    if (!is_number || !at_break()) {
      at_ = first;
      expected(what, word());
    }
    if (size_t(at_ - first) > kMostDigits) fail("a weight has over 100,000 digits");
    return {first, size_t(at_ - first)};
  }

  void take_weight() {
    const char *const first = at_;
    const bool is_hard = (take("h") || take("H")) && at_break();
    if (!is_hard) at_ = first;
    weight_ = is_hard ? "h" : weight("a weight, or h for a hard clause");
    result_.last_line = line_;
  }

  // WCNF+ has no soft constraints, and PySAT would take one for hard.
  void require_hard() {
    const bool is_hard = weight_ == "h" || weight_ == top_ ||
                         (!top_.empty() && std::all_of(weight_.begin(), weight_.end(), is_digit) &&
                          std::pair(weight_.size(), weight_) > std::pair(top_.size(), top_));
    if (!is_hard) fail("a constraint can't be soft: it starts with h, or with the header's top");
    weight_ = {};
  }

  void take_literal(int32_t literal) {
    // Without a header nothing else would notice that the next line's weight became a literal.
    if (!weight_.empty() && !result_.has_header && result_.last_line != line_) {
      line_ = result_.last_line;
      fail("the clause lacks its final 0");
    }
    result_.last_line = line_;
    if (literal) {
      if (after_trailer_) fail("a clause follows the end marker '%'");
      result_.highest_variable = std::max(result_.highest_variable, std::abs(literal));
      out_.literals.push_back(literal);
      return;
    }
    const bool surplus =
        after_trailer_ || (result_.has_header && entries() >= result_.declared_clauses);
    if (out_.literals.size() > start_ || !weight_.empty() || !surplus) return end_clause();
    if (!after_trailer_ && !result_.surplus_zero_line) result_.surplus_zero_line = line_;
  }

  void end_clause() {
    if (out_.literals.size() - start_ > INT32_MAX) fail("a clause has over 2147483647 literals");
    out_.sizes.push_back(int32_t(out_.literals.size() - start_));
    start_ = out_.literals.size();
    if (!result_.is_weighted) return;
    if (weight_.empty()) fail("a lone 0: in WCNF each clause starts with its weight");
    weights_.append(std::exchange(weight_, {})).append(" ");
  }

  // False if none starts here. Each stands on one line.
  bool constraint() {
    std::vector<int32_t> literals;
    const bool has_start = out_.literals.size() > start_;
    const char next = at_ + 1 == end_ ? ' ' : at_[1];
    const bool has_final_bound = *at_ != 'k' && *at_ != 'x';
    if (keep_sense()) {
      literals.assign(out_.literals.begin() + long(start_), out_.literals.end());
      out_.literals.resize(start_);
      numbers_.insert(numbers_.end(), literals.size(), 1);
      keep_signed_number("a bound");
    } else if (!has_start && is_blank(next) && take("w")) {
      for (skip_blanks(); !keep_sense(); skip_blanks()) {
        keep_signed_number("a weight");
        if (!take("*")) expected("'*' and a literal after a weight", word());
        literals.push_back(literal_on_line());
        if (!literals.back()) fail("0 is no literal");
      }
      keep_signed_number("a bound");
    } else if (!has_start && is_blank(next) && take("k")) {
      keep_signed_number("a bound");
      while (const int32_t literal = literal_on_line()) literals.push_back(literal);
      numbers_.insert(numbers_.end() - 1, literals.size(), 1);
      senses_.push_back(PZ_NOT_BELOW);
    } else if (!has_start && (is_blank(next) || is_digit(next) || next == '-') && take("x")) {
      while (const int32_t literal = literal_on_line()) literals.push_back(literal);
      numbers_.insert(numbers_.end(), literals.size() + 1, 1);
      senses_.push_back(PZ_ODD);
      xors_++;
    } else {
      return false;
    }
    if (result_.is_weighted) require_hard();
    result_.ends_within_line = at_ == end_ && has_final_bound;
    if (after_trailer_) fail("a constraint follows the end marker '%'");
    skip_blanks();
    if (!at_break() && !at_comment()) expected("the end of the line after a constraint", word());
    keep_constraint(literals);
    return true;
  }

  int32_t literal_on_line() {
    skip_blanks();
    if (at_break()) fail("the line ends within a constraint: it is cut off, or lacks its 0");
    if (!is_digit(*at_) && *at_ != '-' && *at_ != '+') expected("a literal", word());
    const int32_t literal = number();
    result_.highest_variable = std::max(result_.highest_variable, std::abs(literal));
    return literal;
  }

  void other_text() {
    if (at_comment()) return keep_comment();
    const std::string_view found = word();
    if (found == "p" || found == "P") return header();
    if (found != "%") unexpected(found, "a DIMACS CNF clause, comment or header");
    after_trailer_ = true;
  }

  void header() {
    const std::string_view format = word();
    format_ = lowered(format);
    const bool has_constraints = format_ == "cnf+" || format_ == "knf" || format_ == "xnf";
    const bool has_weights = format_ == "wcnf" || format_ == "wpcnf" || format_ == "pwcnf";
    result_.is_weighted = format_ == "wcnf+" || (format_ == "wcnf" && !has_weight_line());
    const bool is_extended = has_constraints || result_.is_weighted;
    if (is_extended ? !takes_constraints_
                    : format_ != "cnf" && format_ != "pcnf" && !(has_weights && has_weight_line()))
      unexpected(format, "'cnf' after 'p'");
    if (result_.has_header) fail("a second header: are these two files joined?");
    if (!out_.sizes.empty() || !out_.literals.empty() || !senses_.empty() || !weight_.empty())
      fail("the header comes after the first clause");
    result_.declared_variables = count("the number of variables");
    result_.declared_clauses = count("the number of clauses");
    result_.has_header = true;
    result_.last_line = line_;
    skip_blanks();
    // Benchmarks for projected counting add the number of variables that their comments show.
    if (at_ != end_ && is_digit(*at_) && !result_.is_weighted)
      count("the number of shown variables");
    if (at_ != end_ && is_digit(*at_)) top_ = weight("the weight of hard clauses");
    skip_blanks();
    if (!at_break() && !at_comment()) unexpected(word(), "the end of the header");
  }

  int64_t count(const char *what) {
    skip_blanks();
    const char *const first = at_;
    const std::string_view number = digits();
    if (number.empty() || !(at_break() || at_comment())) {
      at_ = first;
      unexpected(word(), what);
    }
    int64_t value = 0;
    for (char digit : number) {
      value = 10 * value + (digit - '0');
      if (value > INT32_MAX) fail(std::string(what) + " is past the limit of 2147483647");
    }
    return value;
  }

  const bool takes_constraints_;
  std::string format_, weights_;
  std::string_view top_, weight_;  // the latter of the clause being read
  Clauses out_;
  size_t start_ = 0;  // of the clause being read
  size_t xors_ = 0;   // a header may not count them
  bool after_trailer_ = false;
};

}  // namespace

pz_status read_dimacs(Context &context, const pz_read_task &task, pz_read_result &result) {
  DimacsReader(task, result).run(context.outputs);
  return PZ_DONE;
}

}  // namespace pz
