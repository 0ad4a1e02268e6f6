// Runs a job, on a thread of its own if asked, and turns every exception into a
// status. The own thread gives the recursions a stack that fits the formula, and leaves the caller
// free to watch the clock and Ctrl-C.
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <system_error>
#include <tuple>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "api/job.hpp"
#include "proof/proof.hpp"

struct pz_job {
  pz_job(const pz_setup &setup, std::function<pz_status(pz::Context &)> &&given)
      : context(setup), work(std::move(given)) {}

  pz::Context context;
  const std::function<pz_status(pz::Context &)> work;
  pz_status status = PZ_FAILED;
  std::string cause;
  int error_number = 0;
  const pid_t process = getpid();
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
constexpr size_t kTrimFrom = 1 << 21;  // bytes; smaller jobs leave too little to matter

template <class Action>
pz_status guarded(pz_job &job, Action action) noexcept {
  try {
    try {
      return action();
    } catch (const Stop &stop) {
      return stop.status;
    } catch (const IoError &error) {
      job.error_number = error.code;
      return error.code == ECANCELED ? PZ_CANCELLED : PZ_IO_ERROR;
    } catch (const std::system_error &error) {
      job.error_number = error.code().value();
      return PZ_IO_ERROR;
    } catch (const BadInput &error) {
      job.cause = error.what();
      return PZ_BAD_INPUT;
    } catch (const std::bad_alloc &) {
      return PZ_OUT_OF_MEMORY;
    } catch (const std::exception &error) {
      job.cause = error.what();
      return PZ_FAILED;
    }
  } catch (...) {
    return PZ_OUT_OF_MEMORY;  // no room even for the message
  }
}

void execute(pz_job &job) {
  Context &context = job.context;
  if (context.proof) context.proof->watch(context.control);
  job.status = guarded(job, [&] { return job.work(context); });
  if (!context.proof || job.status == PZ_IO_ERROR) return;
  job.status = guarded(job, [&] {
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
  // If the pipe is full, its reader wakes up anyway.
  if (const int file = job.context.setup.wake_file) std::ignore = write(file, "", 1);
  return nullptr;
}

// Untouched stack costs no memory.
size_t stack_bytes(size_t levels) {
  return (levels * kStackPerLevel / kBaseStack + 2) * kBaseStack;
}

// Signals are for the caller's threads: Python's and PySAT's handlers count on that.
bool start_thread(pz_job &job, size_t levels) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes)) return false;
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  job.has_thread = !pthread_attr_setstacksize(&attributes, stack_bytes(levels)) &&
                   !pthread_create(&job.thread, &attributes, thread_main, &job);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  pthread_attr_destroy(&attributes);
  return job.has_thread;
}

}  // namespace

size_t levels_in(const pz_formula &formula) {
  size_t highest = 0;
  for (int32_t literal : view(formula.literals))
    highest = std::max(highest, size_t(std::abs(literal)));
  return std::min(highest, formula.literals.size);
}

pz_job *start_job(const pz_setup &setup, size_t levels, std::function<pz_status(Context &)> work) {
  pz_job *job = new pz_job(setup, std::move(work));
  if (setup.is_inline) {
    execute(*job);
    job->ended = true;
  } else if (!start_thread(*job, levels)) {
    job->status = PZ_OUT_OF_MEMORY;
    job->ended = true;
  }
  return job;
}

}  // namespace pz

int pz_has_openmp(void) {
#ifdef _OPENMP
  return 1;
#else
  return 0;
#endif
}

int pz_wait(pz_job *job, double seconds) {
  std::unique_lock<std::mutex> lock(job->mutex);
  return job->changed.wait_for(lock, std::chrono::duration<double>(seconds),
                               [&] { return job->ended; });
}

void pz_cancel(pz_job *job) { job->context.control.cancel(); }

void pz_pause(pz_job *job, int paused) { job->context.control.pause(paused); }

int pz_take_step(pz_job *job, pz_step *step) {
  try {
    return job->context.steps.take(*step);
  } catch (const std::bad_alloc &) {
    return 0;  // a report is not worth the job
  }
}

pz_counters pz_get_counters(const pz_job *job) {
  const pz::Control &c = job->context.control;
  return {c.steps, c.peak_nodes, c.work, c.collections, c.growths, c.shared_calls, c.bytes()};
}

pz_ending pz_get_ending(const pz_job *job) {
  return {job->status, {job->cause.data(), job->cause.size()}, job->error_number};
}

void pz_free(pz_job *job) {
  // A forked child has the job's memory, but not the thread that it would wait for.
  if (!job || job->process != getpid()) return;
  if (job->has_thread) {
    do {
      pz_cancel(job);  // again and again: a job that lists what it has reached resumes
    } while (!pz_wait(job, 0.01));
    pthread_join(job->thread, nullptr);
  }
  [[maybe_unused]] const bool large = job->context.control.peak_bytes() > pz::kTrimFrom;
  delete job;
#ifdef __GLIBC__
  if (large) malloc_trim(0);
#endif
}
