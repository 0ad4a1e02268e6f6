// Reads DIMACS CNF as people have it; docs/formats.md has the rules. The caller has unpacked and
// transcoded the text, and compares the counts with the header's.
#include <algorithm>
#include <string_view>

#include "formats/formats.hpp"

namespace pz {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool ends_line(char c) { return c == '\n' || c == '\r'; }
bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a'; }

std::string lowered(std::string_view word) {
  std::string lower(word);
  for (char &c : lower) c = c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
  return lower;
}

std::string quoted(std::string_view word) {
  std::string shown(word.substr(0, 30));
  for (char &c : shown) c = c < ' ' || c > '~' ? '?' : c;
  return "'" + shown + (word.size() > 30 ? "...'" : "'");
}

// What a file with this word, in its header or among its clauses, probably is.
std::string likely_format(const std::string &word) {
  if (word == "wcnf" || word == "h") return "weighted MaxSAT (WCNF)";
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

class Reader {
 public:
  Reader(pz_bytes text, pz_read_dimacs_result &result)
      : result_(result), at_(text.data), end_(at_ + text.size) {}

  void run(Outputs &outputs) {
    while (at_ != end_) {
      const char c = *at_;
      if (is_blank(c)) {
        at_++;
      } else if (is_digit(c) || c == '-' || c == '+') {
        take(number());
      } else if (ends_line(c)) {
        at_ += c == '\r' && at_ + 1 != end_ && at_[1] == '\n' ? 2 : 1;
        line_++;
      } else {
        other_text();
      }
    }
    const bool open = out_.literals.size() > start_;
    if (open) end_clause();
    result_.formula = outputs.give(std::move(out_));
    result_.comments = outputs.give(std::move(comments_));
    result_.lacks_last_zero = open;
  }

 private:
  [[noreturn]] void fail(const std::string &cause) {
    result_.last_line = line_;
    throw BadInput(cause);
  }

  [[noreturn]] void unexpected(std::string_view found, const std::string &expected) {
    const std::string format = found.empty() ? "" : likely_format(lowered(found));
    if (!format.empty())
      fail("found " + quoted(found) + ": this seems to be " + format + ", not CNF");
    fail("expected " + expected + ", found " +
         (found.empty() ? "the end of the line" : quoted(found)));
  }

  bool at_break() const { return at_ == end_ || is_blank(*at_) || ends_line(*at_); }

  bool at_comment() const { return at_ != end_ && (*at_ == 'c' || *at_ == 'C'); }

  void skip_blanks() {
    while (at_ != end_ && is_blank(*at_)) at_++;
  }

  std::string_view word() {
    skip_blanks();
    const char *const first = at_;
    while (!at_break()) at_++;
    return {first, size_t(at_ - first)};
  }

  int32_t number() {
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

  void take(int32_t literal) {
    result_.last_line = line_;
    if (literal) {
      if (after_trailer_) fail("a clause follows the end marker '%'");
      result_.highest_variable = std::max(result_.highest_variable, std::abs(literal));
      out_.literals.push_back(literal);
      return;
    }
    const bool surplus = after_trailer_ || (result_.has_header &&
                                            int64_t(out_.sizes.size()) >= result_.declared_clauses);
    if (out_.literals.size() > start_ || !surplus) return end_clause();
    if (!after_trailer_ && !result_.surplus_zero_line) result_.surplus_zero_line = line_;
  }

  void end_clause() {
    if (out_.literals.size() - start_ > INT32_MAX) fail("a clause has over 2147483647 literals");
    out_.sizes.push_back(int32_t(out_.literals.size() - start_));
    start_ = out_.literals.size();
  }

  void other_text() {
    if (at_comment()) {
      const char *const first = at_;
      at_ = std::find_if(at_, end_, ends_line);
      comments_.append("c").append(first + 1, at_).append("\n");
      return;
    }
    const std::string_view found = word();
    if (found == "p" || found == "P") return header();
    if (found != "%") unexpected(found, "a DIMACS CNF clause, comment or header");
    after_trailer_ = true;
  }

  void header() {
    const std::string_view format = word();
    if (lowered(format) != "cnf") unexpected(format, "'cnf' after 'p'");
    if (result_.has_header) fail("a second header: are these two files joined?");
    if (!out_.sizes.empty() || !out_.literals.empty())
      fail("the header comes after the first clause");
    result_.declared_variables = count("the number of variables");
    result_.declared_clauses = count("the number of clauses");
    result_.has_header = true;
    result_.last_line = line_;
    skip_blanks();
    // Benchmarks for projected counting add the number of variables that their comments show.
    if (at_ != end_ && is_digit(*at_)) count("the number of shown variables");
    skip_blanks();
    if (!at_break() && !at_comment()) unexpected(word(), "the end of the header");
  }

  int64_t count(const char *what) {
    skip_blanks();
    const char *const first = at_;
    at_ = std::find_if_not(at_, end_, is_digit);
    const std::string_view digits(first, size_t(at_ - first));
    if (digits.empty() || !(at_break() || at_comment())) {
      at_ = first;
      unexpected(word(), what);
    }
    int64_t value = 0;
    for (char digit : digits) {
      value = 10 * value + (digit - '0');
      if (value > INT32_MAX) fail(std::string(what) + " is past the limit of 2147483647");
    }
    return value;
  }

  pz_read_dimacs_result &result_;
  Clauses out_;
  std::string comments_;
  const char *at_;
  const char *const end_;
  int64_t line_ = 1;
  size_t start_ = 0;  // of the clause being read
  bool after_trailer_ = false;
};

}  // namespace

pz_status read_dimacs(Context &context, const pz_read_dimacs_task &task,
                      pz_read_dimacs_result &result) {
  Reader(task.text, result).run(context.outputs);
  return PZ_DONE;
}

}  // namespace pz
