// Reads OPB and WBO, in the spellings of 2005 and of later years; docs/formats.md has the rules.
#include <unordered_map>
#include <utility>

#include "formats/formats.hpp"
#include "formats/text.hpp"

namespace pz {
namespace {

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_in_name(char c) { return is_letter(c) || is_digit(c) || c == '.' || c == '^'; }
bool opens(char c) { return c == '[' || c == '(' || c == '{'; }
bool closes(char c) { return c == ']' || c == ')' || c == '}'; }
bool starts_literal(char c) { return c == '~' || c == '"' || is_letter(c); }

class OpbReader : TextReader {
 public:
  OpbReader(pz_bytes text, pz_read_result &result) : TextReader(text, result) {}

  void run(Outputs &outputs) {
    while (skip_space()) {
      if (*at_ == '*') {
        comment();
      } else if (!take(";")) {
        statement();
      }
    }
    if (!number_by_names()) {
      for (std::string_view name : names_) listed_.append(name).append("\n");
      result_.highest_variable = int32_t(names_.size());
    }
    result_.products = outputs.give(std::move(products_));
    result_.names = outputs.give(std::move(listed_));
    give_to(outputs);
  }

 private:
  // False at the end of the text.
  bool skip_space() {
    for (skip_blanks(); at_ != end_ && ends_line(*at_); skip_blanks()) pass_line_end();
    return at_ != end_;
  }

  // A constraint may go on in the next line, and a comment may stand between.
  void go_on() {
    const int64_t line = line_;
    while (skip_space() && line_ > line && *at_ == '*') keep_comment();
    if (at_ != end_) return;
    line_ = line;
    fail("the file ends within a constraint: it is cut off");
  }

  void comment() {
    const char *const first = at_++;
    skip_blanks();
    if (take("xor") && is_at_parity()) return parity();
    at_ = first + 1;
    skip_blanks();
    if (result_.has_header || !take("#variable=")) {
      at_ = first;
      return keep_comment();
    }
    result_.declared_variables = count("the number of variables");
    skip_blanks();
    if (!take("#constraint=")) expected("'#constraint='", word());
    result_.declared_clauses = count("the number of constraints");
    result_.has_header = true;
    result_.last_line = line_;
    at_ = std::find_if(at_, end_, ends_line);
  }

  int64_t count(const char *what) {
    keep_signed_number(what);
    const int64_t value = numbers_.back();
    numbers_.pop_back();
    if (value < 0 || value > INT32_MAX)
      fail(std::string(what) + " is past the limit of 2147483647");
    return value;
  }

  // A sentence may start with "xor" too, so it takes a variable such as x1 to start a constraint.
  bool is_at_parity() {
    if (!at_break()) return false;
    skip_blanks();
    std::string_view rest = rest_of_line();
    rest.remove_prefix(!rest.empty() && (rest[0] == '~' || rest[0] == '-'));
    return rest.size() > 1 && is_letter(rest[0]) && is_digit(rest[1]);
  }

  // LinPB's comment "xor x1 x2 1" says that the sum is odd, and with a 0 that it is even.
  void parity() {
    std::vector<int32_t> literals;
    for (; !at_break() && !is_digit(*at_); skip_blanks()) {
      const int32_t sign = take("-") ? -1 : 1;
      literals.push_back(sign * literal());
    }
    const char *const first = at_;
    if (take("0")) {
      literals[0] = -literals[0];
    } else if (!take("1")) {
      expected("0 or 1 at the end of an xor line", word());
    }
    skip_blanks();
    take(";");
    skip_blanks();
    if (!at_break()) {
      at_ = first;
      expected("0 or 1 at the end of an xor line", rest_of_line());
    }
    keep_list(literals, PZ_ODD);
  }

  void keep_list(Span<int32_t> literals, pz_sense sense) {
    numbers_.insert(numbers_.end(), literals.size() + 1, sense == PZ_ODD);
    senses_.push_back(sense);
    keep_constraint(literals);
  }

  void statement() {
    literals_.clear();
    if (*at_ == '@') word();  // a label
    skip_blanks();
    if (take("soft:")) return top();
    if (take("[")) cost();
    if (take("min:")) return objective(PZ_MINIMIZE);
    if (take("max:")) return objective(PZ_MAXIMIZE);
    if (take("preserved:")) {
      for (go_on(); !take(";"); go_on()) literals_.push_back(literal());
      return keep_list(literals_, PZ_SHOW);
    }
    skip_label();
    for (go_on(); !keep_sense(); go_on()) term();
    go_on();
    const bool is_negative = sign();
    is_in_term_ = false;
    keep_number(is_negative, "a bound");
    keep_constraint(literals_);
    const int64_t line = line_;
    result_.lacks_last_zero = !skip_space();
    if (result_.lacks_last_zero || take(";")) return;
    const std::string_view found = word();
    line_ = line;
    expected("';' after the bound", found);
  }

  // A number that stands alone.
  void keep_cost(pz_sense sense, const char *what) {
    is_in_term_ = false;
    keep_signed_number(what);
    senses_.push_back(sense);
    keep_constraint({});
    go_on();
  }

  void top() {
    if (std::exchange(has_objective_, true)) fail("a second objective");
    has_soft_line_ = true;
    go_on();
    if (*at_ != ';') keep_cost(PZ_TOP, "a top cost");
    if (!take(";")) expected("';' after the top cost", word());
    keep_list({}, PZ_MINIMIZE);
  }

  void cost() {
    if (!has_soft_line_) fail("a soft constraint comes before the line 'soft: ;'");
    keep_cost(PZ_SOFT, "a cost");
    if (!take("]")) expected("']' after a cost", word());
    go_on();
  }

  void skip_label() {
    const char *const last = std::find_if_not(at_, end_, is_in_name);
    if (last != at_ && last != end_ && *last == ':') at_ = last + 1;
  }

  void objective(pz_sense sense) {
    for (go_on(); !take(";"); go_on()) term();
    if (std::exchange(has_objective_, true)) fail("a second objective");
    numbers_.push_back(0);
    senses_.push_back(sense);
    keep_constraint(literals_);
  }

  // A number may have a sign of its own after the operator, as in "+ -1 x1".
  bool sign() {
    bool is_negative = false;
    for (int signs = 0; signs < 2; signs++) {
      is_negative ^= !take("+") && take("-");
      go_on();
    }
    return is_negative;
  }

  // In "2e1 x1" the e starts an exponent, and in "2e1 + 3e2" a variable.
  bool is_at_exponent() override {
    const char *const last = end_of_exponent();
    if (!is_in_term_ || last == at_) return true;
    const char *const next =
        std::find_if(last, end_, [](char c) { return !is_blank(c) && !ends_line(c); });
    const bool precedes_literal = next != end_ && (*next == '*' || starts_literal(*next));
    if (!precedes_literal || next != last || *next == '*') return precedes_literal;
    if (is_digit(at_[1])) return false;
    fail(quoted(word()) + " may have an exponent or a variable e: put blanks between the terms");
  }

  void term() {
    if (!starts_literal(*at_) && !is_digit(*at_) && *at_ != '+' && *at_ != '-')
      expected("a term or a relation such as '>='", word());
    const bool is_negative = sign();
    const bool has_coefficient = !starts_literal(*at_);
    if (!has_coefficient) {
      numbers_.push_back(is_negative ? -1 : 1);
    } else {
      is_in_term_ = true;
      keep_number(is_negative, "a coefficient");
      go_on();
      if (take("*")) go_on();
    }
    std::vector<int32_t> factors{literal()};
    for (go_on(); starts_literal(*at_) || take("*"); go_on()) {
      // In a sum that is written without coefficients, a missing + is likelier than a product.
      if (!has_coefficient && at_[-1] != '*') fail("a product of literals needs a coefficient");
      go_on();
      factors.push_back(literal());
    }
    literals_.push_back(factors.size() == 1 ? factors[0] : 0);
    if (factors.size() > 1) products_.add(factors, 0);
  }

  int32_t literal() {
    const bool is_negated = take("~");
    const std::string_view its_name = name();
    if (names_.size() == INT32_MAX) fail("there are over 2147483647 variables");
    const auto [entry, is_new] = numbers_of_.try_emplace(its_name, int32_t(names_.size() + 1));
    if (is_new) names_.push_back(its_name);
    return is_negated ? -entry->second : entry->second;
  }

  // Within quotes a name may have any character, and within brackets any but a blank.
  std::string_view name() {
    const bool is_quoted = take("\"");
    const char *const first = at_;
    if (is_quoted) {
      at_ = std::find_if(at_, end_, [](char c) { return c == '"' || ends_line(c); });
      if (at_ == first || !take("\"")) fail("a name in quotes is empty, or lacks its second quote");
      return {first, size_t(at_ - 1 - first)};
    }
    if (at_ == end_ || !is_letter(*at_)) expected("a variable such as x1", word());
    for (size_t depth = 0; !at_break() && (depth || is_in_name(*at_) || opens(*at_)); at_++) {
      depth += opens(*at_);
      depth -= closes(*at_);
    }
    return {first, size_t(at_ - first)};
  }

  // If all names are one letter and a number from 1, the variables keep those numbers.
  bool number_by_names() {
    std::vector<int32_t> numbers;
    for (std::string_view name : names_) {
      if (name.size() < 2 || name.size() > 11 || name[0] != names_[0][0] || name[1] == '0' ||
          !std::all_of(name.begin() + 1, name.end(), is_digit))
        return false;
      const int64_t number = std::stoll(std::string(name.substr(1)));
      if (number > INT32_MAX) return false;
      numbers.push_back(int32_t(number));
    }
    for (Clauses *lists : {&constraints_, &products_}) {
      for (int32_t &literal : lists->literals) {
        if (literal) literal = numbers[size_t(std::abs(literal) - 1)] * (literal < 0 ? -1 : 1);
        result_.highest_variable = std::max(result_.highest_variable, std::abs(literal));
      }
    }
    listed_ = names_.empty() ? 'x' : names_[0][0];
    return true;
  }

  std::unordered_map<std::string_view, int32_t> numbers_of_;
  std::vector<std::string_view> names_;
  std::vector<int32_t> literals_;
  std::string listed_;
  Clauses products_;
  bool is_in_term_ = false, has_objective_ = false, has_soft_line_ = false;
};

}  // namespace

pz_status read_opb(Context &context, const pz_read_task &task, pz_read_result &result) {
  OpbReader(task.text, result).run(context.outputs);
  return PZ_DONE;
}

}  // namespace pz
