// Reads linear OPB, in the spellings of 2005 and of later years; docs/formats.md has the rules.
#include <unordered_map>

#include "formats/formats.hpp"
#include "formats/text.hpp"

namespace pz {
namespace {

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_in_name(char c) { return is_letter(c) || is_digit(c) || c == '[' || c == ']' || c == '.'; }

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
    if (result_.has_header || !take("#variable=")) return at_ = first, keep_comment();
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

  void statement() {
    if (*at_ == '@') word();  // a label
    if (take("soft:") || take("[")) fail("a soft constraint (WBO): only hard ones can be decided");
    if (take("min:") || take("max:")) {
      if (go_on(); take(";")) return;
      fail("an objective: give it a bound, and make it a constraint");
    }
    literals_.clear();
    for (go_on(); !keep_sense(); go_on()) term();
    go_on();
    const bool is_negative = sign();
    keep_number(is_negative, "a bound");
    keep_constraint(literals_);
    const int64_t line = line_;
    if (!skip_space()) return void(result_.lacks_last_zero = true);
    if (take(";")) return;
    const std::string_view found = word();
    line_ = line;
    expected("';' after the bound", found);
  }

  bool sign() {
    const bool is_negative = !take("+") && take("-");
    go_on();
    return is_negative;
  }

  void term() {
    const auto at_literal = [&] { return *at_ == '~' || is_letter(*at_); };
    if (!literals_.empty() && (at_literal() || *at_ == '*'))
      fail("a product of literals: only linear constraints can be read");
    if (!at_literal() && !is_digit(*at_) && *at_ != '+' && *at_ != '-')
      expected("a term or a relation such as '>='", word());
    const bool is_negative = sign();
    if (at_literal()) {
      numbers_.push_back(is_negative ? -1 : 1);
    } else {
      keep_number(is_negative, "a coefficient");
      go_on();
      if (take("*")) go_on();
    }
    const bool is_negated = take("~");
    const char *const first = at_;
    if (at_ == end_ || !is_letter(*at_)) expected("a variable such as x1", word());
    at_ = std::find_if_not(at_, end_, is_in_name);
    if (names_.size() == INT32_MAX) fail("there are over 2147483647 variables");
    const std::string_view name(first, size_t(at_ - first));
    const auto [entry, is_new] = numbers_of_.try_emplace(name, int32_t(names_.size() + 1));
    if (is_new) names_.push_back(name);
    literals_.push_back(is_negated ? -entry->second : entry->second);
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
    for (int32_t &literal : constraints_.literals) {
      literal = numbers[size_t(std::abs(literal) - 1)] * (literal < 0 ? -1 : 1);
      result_.highest_variable = std::max(result_.highest_variable, std::abs(literal));
    }
    listed_ = names_.empty() ? 'x' : names_[0][0];
    return true;
  }

  std::unordered_map<std::string_view, int32_t> numbers_of_;
  std::vector<std::string_view> names_;
  std::vector<int32_t> literals_;
  std::string listed_;
};

}  // namespace

pz_status read_opb(Context &context, const pz_read_task &task, pz_read_result &result) {
  OpbReader(task.text, result).run(context.outputs);
  return PZ_DONE;
}

}  // namespace pz
