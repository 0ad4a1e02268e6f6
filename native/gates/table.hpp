// Functions of up to six variables, as truth tables of one word.
#pragma once

#include <algorithm>

#include "base/lists.hpp"
#include "base/numbering.hpp"

namespace pz {

using Word = uint64_t;  // a value for each of 64 assignments

constexpr Word kAllRows = ~Word{0};
constexpr size_t kTableInputs = 6;
constexpr Word kColumns[kTableInputs] = {0xAAAAAAAAAAAAAAAAu, 0xCCCCCCCCCCCCCCCCu,
                                         0xF0F0F0F0F0F0F0F0u, 0xFF00FF00FF00FF00u,
                                         0xFFFF0000FFFF0000u, 0xFFFFFFFF00000000u};

inline Word signed_as(Lit lit, Word word) { return is_negative(lit) ? ~word : word; }

inline bool depends_on(Word table, size_t column) {
  return (table ^ table >> (1u << column)) & ~kColumns[column];
}

// The table's function of these arguments.
inline Word compose(Word table, const Word *arguments, size_t count) {
  if (!count--) return table & 1 ? kAllRows : 0;
  return (~arguments[count] & compose(table, arguments, count)) |
         (arguments[count] & compose(table >> (1u << count), arguments, count));
}

// The variables of a table's columns.
struct Support {
  // The rows in which the clause forces its literal of output. Its other variables get columns as
  // needed, and wider is then the size with them; 0 if that takes more than room.
  Word forced_rows(Span<Lit> clause, Level output, size_t room, size_t &wider) {
    room = std::min(room, kTableInputs);
    if (clause.size() > room + 1) return 0;
    Word rows = kAllRows;
    wider = size;
    for (Lit lit : clause) {
      if (level_of(lit) == output) continue;
      size_t at = 0;
      while (at < wider && levels[at] != level_of(lit)) at++;
      if (at >= room) return 0;
      if (at == wider) levels[wider++] = level_of(lit);
      rows &= ~signed_as(lit, kColumns[at]);
    }
    return rows;
  }

  Level levels[kTableInputs] = {};
  size_t size = 0;
};

}  // namespace pz
