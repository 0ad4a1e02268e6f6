// The C interface: runs a task, on a thread of its own if asked, and turns every exception into a
// status. The own thread gives the recursions a stack that fits the formula, and leaves the caller
// free to watch the clock and Ctrl-C.
#include <pthread.h>
#include <signal.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <system_error>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "checker/lrat.hpp"
#include "engines/engines.hpp"
#include "proof/proof.hpp"

struct pz_job {
  explicit pz_job(const pz_task &task) : context(task) {}

  pz::Context context;
  pz_status status = PZ_FAILED;
  pthread_t thread{};
  bool has_thread = false;
  std::mutex mutex;
  std::condition_variable changed;
  bool ended = false;
};

namespace pz {
namespace {

constexpr size_t kBaseStack = size_t{2} << 20;
#if defined(__SANITIZE_ADDRESS__) || !defined(__OPTIMIZE__)
constexpr size_t kStackPerLevel = 4096;
#else
constexpr size_t kStackPerLevel = 1024;
#endif
constexpr size_t kTrimFrom =
    1 << 16;  // literals and nodes; smaller jobs leave too little to matter

pz_status check(Context &context) {
  const pz_task &task = context.task;
  const auto clauses = [](const pz_formula &f) {
    return lrat::Clauses{f.literals.data, f.sizes.data, f.sizes.size};
  };
  const lrat::Target target{clauses(task.target), task.bound};
  Reservation account(context.control);
  const auto watch = [&](size_t bytes) {
    context.control.check();
    account.resize(bytes);
  };
  const lrat::Verdict verdict =
      lrat::check(clauses(task.formula), task.file, task.has_target ? &target : nullptr, watch);
  context.out.numbers = {verdict.verified, verdict.steps, verdict.failing};
  context.out.text = verdict.reason;
  return PZ_DONE;
}

pz_status dispatch(Context &context) {
  switch (context.task.kind) {
    case PZ_READ_DIMACS:
      return read_dimacs(context);
    case PZ_MARSHAL:
      return marshal(context);
    case PZ_UNMARSHAL:
      return unmarshal(context);
    case PZ_RENUMBER:
      return renumber(context);
    case PZ_COMPONENTS:
      return split_components(context);
    case PZ_CONNECT:
      return connect_across(context);
    case PZ_MIN_DEGREE:
    case PZ_MIN_FILL:
      return order_greedily(context);
    case PZ_RESTORE:
      return restore(context);
    case PZ_UNITS:
    case PZ_LOCAL:
      return eliminate_locally(context);
    case PZ_ZDD_BUCKETS:
      return eliminate_zdd_buckets(context);
    case PZ_BDD_BUCKETS:
      return eliminate_bdd_buckets(context);
    case PZ_ORIGINAL:
    case PZ_NODE:
    case PZ_CLAUSE:
      return eliminate_in_whole(context);
    case PZ_BDD_DIRECT:
    case PZ_BDD_FROM_ZDD:
      return conjoin_all(context);
    case PZ_MEASURE:
      return measure(context);
    case PZ_ELABORATE:
      return elaborate(context);
    case PZ_CHECK:
      return check(context);
    default:
      return operate_on_sets(context);
  }
}

template <class Action>
pz_status guarded(Outputs &out, Action action) noexcept {
  try {
    try {
      return action();
    } catch (const Stop &stop) {
      return stop.status;
    } catch (const IoError &error) {
      out.numbers = {error.code};
      out.has_residual = false;
      return error.code == ECANCELED ? PZ_CANCELLED : PZ_IO_ERROR;
    } catch (const std::system_error &error) {
      out.numbers = {error.code().value()};
      return PZ_IO_ERROR;
    } catch (const BadInput &error) {
      out.text = error.what();
      return PZ_BAD_INPUT;
    } catch (const std::bad_alloc &) {
      return PZ_OUT_OF_MEMORY;
    } catch (const std::exception &error) {
      out.text = error.what();
      return PZ_FAILED;
    }
  } catch (...) {
    return PZ_OUT_OF_MEMORY;  // no room even for the message
  }
}

void execute(pz_job &job) {
  Context &context = job.context;
  if (context.proof) context.proof->watch(context.control);
  job.status = guarded(context.out, [&] { return dispatch(context); });
  if (!context.proof || job.status == PZ_IO_ERROR) return;
  job.status = guarded(context.out, [&] {
    context.proof->flush();
    return job.status;
  });
}

void announce_end(pz_job &job) {
  const std::lock_guard<std::mutex> lock(job.mutex);
  job.ended = true;
  job.changed.notify_all();
}

void *thread_main(void *argument) {
  pz_job &job = *static_cast<pz_job *>(argument);
  prime_exceptions();
  execute(job);
  announce_end(job);
  return nullptr;
}

// A recursion is at most as deep as there are variables. Untouched stack costs no memory.
size_t stack_bytes(const pz_task &task) {
  size_t highest = 0;
  for (int32_t literal : view(task.formula.literals)) {
    highest = std::max(highest, size_t(std::abs(literal)));
  }
  const size_t levels =
      std::min(highest, task.formula.literals.size) + (task.first.size + task.second.size) / 4;
  return (levels * kStackPerLevel / kBaseStack + 2) * kBaseStack;
}

// Signals are for the caller's threads: Python's and PySAT's handlers count on that.
bool start_thread(pz_job &job) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes)) return false;
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  job.has_thread = !pthread_attr_setstacksize(&attributes, stack_bytes(job.context.task)) &&
                   !pthread_create(&job.thread, &attributes, thread_main, &job);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  pthread_attr_destroy(&attributes);
  return job.has_thread;
}

template <class Values>
pz_bytes bytes_of(const Values &values) {
  return {values.data(), values.size() * sizeof(values[0])};
}

}  // namespace
}  // namespace pz

int pz_has_openmp(void) {
#ifdef _OPENMP
  return 1;
#else
  return 0;
#endif
}

pz_job *pz_run(const pz_task *task) {
  pz_job *job = new (std::nothrow) pz_job(*task);
  if (!job) return nullptr;
  pz::execute(*job);
  job->ended = true;
  return job;
}

pz_job *pz_start(const pz_task *task) {
  pz_job *job = new (std::nothrow) pz_job(*task);
  if (job && !pz::start_thread(*job)) {
    job->status = PZ_OUT_OF_MEMORY;
    job->ended = true;
  }
  return job;
}

int pz_wait(pz_job *job, double seconds) {
  std::unique_lock<std::mutex> lock(job->mutex);
  return job->changed.wait_for(lock, std::chrono::duration<double>(seconds),
                               [&] { return job->ended; });
}

void pz_cancel(pz_job *job) { job->context.control.cancel(); }

void pz_pause(pz_job *job, int paused) { job->context.control.pause(paused); }

pz_bytes pz_take_steps(pz_job *job) { return pz::bytes_of(job->context.steps.take()); }

pz_counters pz_get_counters(const pz_job *job) {
  const pz::Control &c = job->context.control;
  return {c.steps, c.peak_nodes, c.work, c.collections, c.growths, c.shared_calls};
}

pz_outputs pz_get_outputs(const pz_job *job) {
  using pz::bytes_of;
  const pz::Outputs &out = job->context.out;
  return {job->status,         out.has_residual,        bytes_of(out.literals),
          bytes_of(out.sizes), bytes_of(out.variables), bytes_of(out.trail),
          bytes_of(out.ids),   bytes_of(out.numbers),   bytes_of(out.data),
          bytes_of(out.text)};
}

void pz_free(pz_job *job) {
  if (!job) return;
  [[maybe_unused]] const bool large =
      job->has_thread &&
      job->context.task.formula.literals.size + job->context.control.peak_nodes > pz::kTrimFrom;
  if (job->has_thread) {
    do {
      pz_cancel(job);  // again and again: a job that lists what it has reached resumes
    } while (!pz_wait(job, 0.01));
    pthread_join(job->thread, nullptr);
  }
  delete job;
#ifdef __GLIBC__
  if (large) malloc_trim(0);
#endif
}

pz_proof *pz_proof_open(int file, int lrat, int binary, int64_t clauses, int32_t variables) {
  try {
    return reinterpret_cast<pz_proof *>(new pz::Proof(file, lrat, binary, clauses, variables));
  } catch (const std::bad_alloc &) {
    return nullptr;
  }
}

int64_t pz_proof_added(const pz_proof *proof) {
  return reinterpret_cast<const pz::Proof *>(proof)->added();
}

int32_t pz_proof_variables(const pz_proof *proof) {
  return reinterpret_cast<const pz::Proof *>(proof)->variables();
}

void pz_proof_free(pz_proof *proof) { delete reinterpret_cast<pz::Proof *>(proof); }
