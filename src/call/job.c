/* Each worker takes the blocks of its own stretch of the job, and then helps
 * with the others'. So threads seldom write to the same cache lines.
 *
 * Only the main thread asks R about interrupts. If R wants to leave, the jump
 * is caught and held until the other threads have seen the stop flag and left
 * their tasks by jumps of their own. */
#include "call/job.h"

#include <setjmp.h>

#include "base/host.h"
#include "base/threads.h"
#include "call/entry.h"

#ifdef _OPENMP
#include <omp.h>
#include <stdatomic.h>
#endif

static bool fill_key(const void *context, worker *self, int64_t first,
                     int64_t count) {
  double *const key = *(double *const *)context;
  for (int64_t k = first; k < first + count; k++) {
    key[k] = random_32(&self->state.random);
  }
  return true;
}

SEXP call_draw_key(void) {
  SEXP result = PROTECT(Rf_allocVector(REALSXP, 8));
  double *const key = REAL(result);
  run_job(&(job){fill_key, &key, 8, 8, 0}, &(stream){.threads = 1}, NULL);
  UNPROTECT(1);
  return result;
}

stream stream_from_r(SEXP from) {
  stream origin = {.keyed = int_field(from, "keyed") != 0,
                   .first = (uint64_t)long_field(from, "first"),
                   .threads = 1};
  if (origin.keyed) {
    SEXP given = field(from, "key");
    const double *const key =
        REAL(Rf_xlength(given) == 8 ? given : call_draw_key());
    for (size_t k = 0; k < 4; k++) {
      origin.key.word[k] =
          (uint64_t)key[2 * k] << 32 | (uint64_t)key[2 * k + 1];
    }
    origin.threads = usable_threads(int_field(from, "threads"));
  }
  return origin;
}

/* .Random.seed[1] %% 100 is the kind, and 3 is Mersenne-Twister. */
static source_kind open_r_stream(void) {
  SEXP lookup = PROTECT(
      Rf_lang3(R_DollarSymbol, R_GlobalEnv, Rf_install(".Random.seed")));
  GetRNGstate();
  SEXP seed = Rf_eval(lookup, R_BaseEnv);
  if (TYPEOF(seed) != INTSXP) {
    PutRNGstate();
    seed = Rf_eval(lookup, R_BaseEnv);
  }
  const bool twister = INTEGER(seed)[0] % 100 == 3;
  UNPROTECT(1);
  return twister ? SOURCE_R_32 : SOURCE_R_16;
}

/* A job on R's stream, with the block that is in hand. */
typedef struct {
  worker self;
  int64_t block;
  int64_t blocks;
} lone_worker;

/* Handlers run during the check, and may themselves draw. */
static void poll_on_r_stream(void *owner) {
  lone_worker *const me = owner;
  source *const random = &me->self.state.random;
  PutRNGstate();
  R_CheckUserInterrupt();
  if (me->self.origin->shows_progress || random->clock.done > 0) {
    show_progress(((double)me->block + random->clock.done) /
                  (double)me->blocks);
  }
  random->kind = open_r_stream();
}

static worker new_worker(const job *work, const stream *origin,
                         int32_t number) {
  /* The padding keeps workers off each other's cache lines. */
  int32_t *const scratch =
      NEW(int32_t, work->scratch + (origin->threads > 1 ? 32 : 0));
  const source random = {.kind = SOURCE_XOSHIRO, .clock = host_pace()};
  return (worker){{.random = random}, origin, number, scratch};
}

static bool run_block(const job *work, worker *self, int64_t block) {
  const int64_t first = block * work->block;
  const int64_t left = work->total - first;
  return work->task(work->context, self, first,
                    left < work->block ? left : work->block);
}

static void add_totals(job_totals *totals, const worker *self) {
  if (totals != NULL) {
    totals->attempts += self->state.attempts;
    totals->steps += (double)self->state.random.clock.spent;
  }
}

static bool run_alone(const job *work, const stream *origin, int64_t blocks,
                      job_totals *totals) {
  lone_worker me = {new_worker(work, origin, 0), 0, blocks};
  source *const random = &me.self.state.random;
  if (!origin->keyed) {
    random->kind = open_r_stream();
    random->clock.poll = poll_on_r_stream;
    random->clock.owner = &me;
  }
  bool done = true;
  for (; done && me.block < blocks; me.block++) {
    random->clock.done = random->clock.stage_end = 0;
    done = run_block(work, &me.self, me.block);
  }
  if (!origin->keyed) {
    PutRNGstate();
  }
  add_totals(totals, &me.self);
  return done;
}

#ifdef _OPENMP
/* The blocks from `next` to just before `end` are not yet taken. */
typedef struct {
  _Atomic int64_t next;
  int64_t end;
  char padding[64];
} stretch;

typedef struct {
  const job *work;
  int32_t size;
  stretch *stretches;
  _Atomic int32_t finished;
  _Atomic bool stop;
  bool jumped; /* R's jump is waiting in `held` */
  SEXP held;
} crew;

typedef struct {
  worker self;
  crew *shared;
  jmp_buf exit;
} member;

static SEXP check_interrupt(void *unused) {
  (void)unused;
  R_CheckUserInterrupt();
  return R_NilValue;
}

static void hold_jump(void *owner, Rboolean jumping) {
  member *const me = owner;
  if (jumping) {
    me->shared->jumped = true;
    me->shared->stop = true;
    longjmp(me->exit, 1);
  }
}

static void poll_in_crew(void *owner) {
  member *const me = owner;
  if (me->shared->stop) {
    longjmp(me->exit, 1);
  }
  if (me->self.number == 0) {
    R_UnwindProtect(check_interrupt, NULL, hold_jump, me, me->shared->held);
  }
}

static void finish_stretch(member *me, stretch *part) {
  crew *const shared = me->shared;
  while (!shared->stop) {
    const int64_t block = atomic_fetch_add(&part->next, 1);
    if (block >= part->end) {
      break;
    }
    if (!run_block(shared->work, &me->self, block)) {
      shared->stop = true;
    }
  }
}

static void take_blocks(member *me) {
  crew *const shared = me->shared;
  for (int32_t t = 0; t < shared->size; t++) {
    finish_stretch(me,
                   shared->stretches + (me->self.number + t) % shared->size);
  }
  shared->finished++;

  /* The main thread keeps listening while the others finish long draws. */
  const double idle_since = omp_get_wtime();
  while (me->self.number == 0 && shared->finished < omp_get_num_threads()) {
    if (shared->stop || omp_get_wtime() - idle_since > 1e-3) {
      poll_in_crew(me);
      rest_briefly();
    }
  }
}

static void join_crew(member *me) {
  me->self.state.random.clock.poll = poll_in_crew;
  me->self.state.random.clock.owner = me;
  if (setjmp(me->exit) == 0) {
    take_blocks(me);
  }
}

static bool run_crew(const job *work, const stream *origin, int64_t blocks,
                     job_totals *totals) {
  const int32_t threads =
      blocks < origin->threads ? (int32_t)blocks : origin->threads;
  crew shared = {.work = work, .size = threads};
  shared.stretches = NEW(stretch, threads);
  shared.held = PROTECT(R_MakeUnwindCont());
  worker *const workers = NEW(worker, threads);
  for (int32_t t = 0; t < threads; t++) {
    workers[t] = new_worker(work, origin, t);
    atomic_init(&shared.stretches[t].next, blocks * t / threads);
    shared.stretches[t].end = blocks * (t + 1) / threads;
  }
#pragma omp parallel num_threads(threads)
  {
    member me = {.self = workers[omp_get_thread_num()], .shared = &shared};
    join_crew(&me);
    workers[me.self.number] = me.self;
  }
  if (shared.jumped) {
    R_ContinueUnwind(shared.held);
  }
  UNPROTECT(1);
  for (int32_t t = 0; t < threads; t++) {
    add_totals(totals, workers + t);
  }
  return !shared.stop;
}
#endif

bool run_job(const job *work, const stream *origin, job_totals *totals) {
  const int64_t blocks =
      work->total > 0 ? (work->total - 1) / work->block + 1 : 0;
#ifdef _OPENMP
  if (origin->threads > 1 && blocks > 1) {
    return run_crew(work, origin, blocks, totals);
  }
#endif
  return run_alone(work, origin, blocks, totals);
}
