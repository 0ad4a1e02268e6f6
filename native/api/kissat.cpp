// PySAT's own Kissat, through its C interface. Passing the clauses as Python objects takes a third
// of an easy formula's time.
#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <string>
#include <vector>

#include "api/job.hpp"
#include "base/numbering.hpp"

namespace pz {
namespace {

template <typename Function>
Function *exported(void *library, const char *name) {
  return library ? reinterpret_cast<Function *>(dlsym(library, name)) : nullptr;
}

pz_status run_kissat(Context &context, const pz_kissat_task &task, pz_kissat_result &result) {
  constexpr int kSatisfiable = 10, kUnsatisfiable = 20;
  const std::string path(task.library.data, task.library.size);
  void *const library = dlopen(path.c_str(), RTLD_LAZY | RTLD_NOLOAD);
  const auto init = exported<void *()>(library, "kissat_init");
  const auto add = exported<void(void *, int)>(library, "kissat_add");
  const auto solve = exported<int(void *)>(library, "kissat_solve");
  const auto value = exported<int(void *, int)>(library, "kissat_value");
  if (!(init && add && solve && value)) return PZ_GAVE_UP;

  void *const solver = init();  // never released, as the process ends next
  int32_t highest = 0;
  for_each_clause(task.formula, [&](size_t, Span<int32_t> clause) {
    for (int32_t literal : clause) {
      add(solver, literal);
      highest = std::max(highest, std::abs(literal));
    }
    add(solver, 0);
  });
  if (const int verdict = solve(solver); verdict != kSatisfiable) {
    return verdict == kUnsatisfiable ? PZ_REFUTED : PZ_GAVE_UP;
  }
  std::vector<int32_t> model;
  for (int32_t v = 1; v <= highest; v++) model.push_back(value(solver, v) > 0 ? v : -v);
  result.model = context.outputs.give(std::move(model));
  return PZ_DONE;
}

}  // namespace
}  // namespace pz

pz_job *pz_run_kissat(const pz_setup *setup, const pz_kissat_task *task, pz_kissat_result *result) {
  return pz::launch(pz::run_kissat, setup, task, result);
}
