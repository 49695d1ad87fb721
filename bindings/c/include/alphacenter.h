/* alphacenter: opens p sites so that the worst customer's summed distance to its alpha nearest open
 * sites, the radius, is least. See docs/c.md.
 *
 * Customers and sites are numbered from 0. Set every struct to zero before filling it in: later
 * releases may add fields, for which zero is the default. */

#ifndef ALPHACENTER_H
#define ALPHACENTER_H

/* Written by cbindgen from bindings/c/src. Do not edit it. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The memory that opening a baked instance takes.
#define ALPHACENTER_BAKED_MEMORY 8192

// The most sites that a baked plan's lists hold together.
#define ALPHACENTER_BAKED_SITES 512

// In a matrix of 32-bit cells: the customer cannot reach the site.
#define ALPHACENTER_NO_ROUTE 4294967295

// The same in a matrix of 16-bit cells.
#define ALPHACENTER_NO_ROUTE_16 65535

// In place of a radius or a sum of distances: there is none.
#define ALPHACENTER_NO_RADIUS 18446744073709551615ull

// As a move limit: any number of sites may close.
#define ALPHACENTER_ANY_MOVES 4294967295

// Whether a call was carried out. After an error, it has written no result. Later releases may add
// codes.
enum alphacenter_code
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The call was carried out. A run's outcome says whether it found a plan.
  ALPHACENTER_CODE_OK = 0,
  // A pointer is null, or not aligned for its type.
  ALPHACENTER_CODE_BAD_POINTER = 1,
  // A count is 0, too large or does not fit the other counts.
  ALPHACENTER_CODE_BAD_SIZE = 2,
  // The memory is too small to start.
  ALPHACENTER_CODE_TOO_LITTLE_MEMORY = 3,
  // Another call is under way, in another thread or below this callback.
  ALPHACENTER_CODE_BUSY = 4,
  // The instance was not opened, or the baked bytes are damaged.
  ALPHACENTER_CODE_BAD_INSTANCE = 5,
  // The instance was baked in a newer format.
  ALPHACENTER_CODE_NEWER_FORMAT = 6,
  // A site is unknown, or is twice in a plan.
  ALPHACENTER_CODE_BAD_SITE = 7,
  // p, alpha and the kept and excluded sites do not fit together.
  ALPHACENTER_CODE_BAD_PROBLEM = 8,
  // The instance has no baked plan.
  ALPHACENTER_CODE_NO_PLAN = 9,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum alphacenter_code alphacenter_code;
#else
typedef int32_t alphacenter_code;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What is known about the radius.
enum alphacenter_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The run ended with neither a plan nor a proof that there is none.
  ALPHACENTER_STATUS_UNKNOWN = 0,
  // No plan has a smaller radius than this one.
  ALPHACENTER_STATUS_OPTIMAL = 1,
  // There is a plan, but a better one may exist.
  ALPHACENTER_STATUS_FEASIBLE = 2,
  // No plan serves every customer.
  ALPHACENTER_STATUS_INFEASIBLE = 3,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum alphacenter_status alphacenter_status;
#else
typedef int32_t alphacenter_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Why a run ended early. Later releases may add reasons.
enum alphacenter_stop
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // It did not.
  ALPHACENTER_STOP_NONE = 0,
  ALPHACENTER_STOP_WORK_LIMIT = 1,
  ALPHACENTER_STOP_MEMORY_LIMIT = 2,
  ALPHACENTER_STOP_CALLBACK = 3,
  ALPHACENTER_STOP_OTHER = 4,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum alphacenter_stop alphacenter_stop;
#else
typedef int32_t alphacenter_stop;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Distances that were opened. They must stay where and as they are for as long as this is used. It
// may be copied, and needs no closing.
typedef struct alphacenter_instance {
  // For reading only.
  uint32_t customers;
  uint32_t sites;
  // The library's own.
  uint64_t mark;
  uint64_t table[16];
} alphacenter_instance;

// Memory that a call may use as it likes, until it returns. It needs no alignment.
typedef struct alphacenter_memory {
  void *start;
  size_t bytes;
} alphacenter_memory;

// A list of sites. `items` may be null if `count` is 0.
typedef struct alphacenter_sites {
  const uint32_t *items;
  size_t count;
} alphacenter_sites;

// What a plan must be.
typedef struct alphacenter_problem {
  // How many sites to open.
  uint32_t p;
  // How many open sites serve each customer.
  uint32_t alpha;
  // These must be open, unless they have failed.
  struct alphacenter_sites keep;
  // These must be closed.
  struct alphacenter_sites exclude;
  // If some customers reach fewer than alpha sites, serve those who can be served.
  bool best_effort;
} alphacenter_problem;

// What to repair.
typedef struct alphacenter_failure {
  // The plan in force.
  struct alphacenter_sites open;
  // Every site that is down, and not only the newest: a repair may open any other.
  struct alphacenter_sites failed;
  // How many working sites of the plan may close, or ALPHACENTER_ANY_MOVES.
  uint32_t max_moves;
} alphacenter_failure;

// The state of a run.
typedef struct alphacenter_progress {
  // That of the best plan so far, or ALPHACENTER_NO_RADIUS.
  uint64_t radius;
  // No plan has a smaller radius.
  uint64_t lower_bound;
  // The work so far.
  uint64_t work;
} alphacenter_progress;

// Called at each better plan or bound, and at short intervals of work. Returning true ends the run
// with its best plan. It must return, and must not change the instance or the memory.
typedef bool (*alphacenter_callback)(void *context, const struct alphacenter_progress *progress);

// What a run may spend. The same problem and budget give the same result on every target.
typedef struct alphacenter_budget {
  struct alphacenter_memory memory;
  // Stop after about so many steps of an inner loop, or never if it is 0.
  uint64_t work;
  // Seeds the heuristics.
  uint64_t seed;
  // May be null.
  alphacenter_callback should_stop;
  // Passed to `should_stop`.
  void *context;
} alphacenter_budget;

// What a run found.
typedef struct alphacenter_outcome {
  alphacenter_status status;
  alphacenter_stop stop;
  // The plan's radius, or ALPHACENTER_NO_RADIUS.
  uint64_t radius;
  // No plan within the move limit has a smaller radius.
  uint64_t lower_bound;
  // The work that it took.
  uint64_t work;
  // How many sites were written to `open`: p, or fewer if fewer work, or 0 without a plan.
  uint32_t open_count;
  // Under best effort, how many customers reach fewer than alpha open sites, and how many of
  // those the radius does not cover.
  uint32_t unserved;
  uint32_t left_out;
} alphacenter_outcome;

// How good a plan is.
typedef struct alphacenter_rating {
  // ALPHACENTER_NO_RADIUS if a customer reaches fewer than alpha of its sites.
  uint64_t radius;
  // The first customer that is worst off.
  uint32_t worst;
} alphacenter_rating;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// What a code means, as a string that lives for ever.
const char *alphacenter_code_text(int32_t code);

// Opens a matrix with a row for each customer and a column for each site.
//
// # Safety
// `instance` is writable, and `cells` has `customers` times `sites` items.
alphacenter_code alphacenter_open_matrix(struct alphacenter_instance *instance,
                                         const uint32_t *cells,
                                         uint32_t customers,
                                         uint32_t sites);

// The same for cells of 16 bits.
//
// # Safety
// `instance` is writable, and `cells` has `customers` times `sites` items.
alphacenter_code alphacenter_open_matrix_16(struct alphacenter_instance *instance,
                                            const uint16_t *cells,
                                            uint32_t customers,
                                            uint32_t sites);

// Checks and opens the output of `alphacenter bake`, which must start at a multiple of 4. It takes
// ALPHACENTER_BAKED_MEMORY, and only during this call.
//
// # Safety
// `instance` and `memory` are writable, and `baked` has `bytes` bytes outside `memory`.
alphacenter_code alphacenter_open_baked(struct alphacenter_instance *instance,
                                        const void *baked,
                                        size_t bytes,
                                        struct alphacenter_memory memory);

// Gives the problem, the plan and the failures that were baked with the instance. Their lists are
// written to `storage`, for which ALPHACENTER_BAKED_SITES is always enough.
//
// # Safety
// `instance` was opened, `problem` and `failure` are writable, and so are `capacity` items of `storage`.
alphacenter_code alphacenter_baked_plan(const struct alphacenter_instance *instance,
                                        struct alphacenter_problem *problem,
                                        struct alphacenter_failure *failure,
                                        uint32_t *storage,
                                        size_t capacity);

// Finds the p sites of least radius, and writes them to `open` in ascending order.
//
// # Safety
// `instance` was opened, and each list has as many items as it says. `outcome`, `capacity` items of
// `open` and the budget's memory are writable, and that memory holds none of the rest.
alphacenter_code alphacenter_solve(const struct alphacenter_instance *instance,
                                   const struct alphacenter_problem *problem,
                                   const struct alphacenter_budget *budget,
                                   uint32_t *open,
                                   size_t capacity,
                                   struct alphacenter_outcome *outcome);

// Finds the best plan without the failed sites, and among those the one with the fewest moves.
// `open` may be the array of the plan in force, which stays as it is if there is no new plan.
//
// # Safety
// As for `alphacenter_solve`.
alphacenter_code alphacenter_repair(const struct alphacenter_instance *instance,
                                    const struct alphacenter_problem *problem,
                                    const struct alphacenter_failure *failure,
                                    const struct alphacenter_budget *budget,
                                    uint32_t *open,
                                    size_t capacity,
                                    struct alphacenter_outcome *outcome);

// Finds the radius of the plan `open`. Unless it is null, `totals` gets each customer's summed
// distance, or ALPHACENTER_NO_RADIUS. It takes 1 KiB of memory, and 64 bytes for each open site.
//
// # Safety
// `instance` was opened, and `open` has as many items as it says. `rating`, `memory` and an item of
// `totals` for each customer are writable, and `memory` holds none of the rest.
alphacenter_code alphacenter_score(const struct alphacenter_instance *instance,
                                   uint32_t alpha,
                                   struct alphacenter_sites open,
                                   struct alphacenter_memory memory,
                                   struct alphacenter_rating *rating,
                                   uint64_t *totals);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ALPHACENTER_H */
