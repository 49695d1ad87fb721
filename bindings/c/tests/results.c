/* Solve, repair and score against trying every plan; best effort, budgets and the callback. */

#include "support.h"

enum { CUSTOMERS = 14, SITES = 10 };

static uint64_t best(const uint32_t *cells, const alphacenter_problem *problem,
                     const alphacenter_failure *failure) {
    uint32_t down = bits_of(failure->failed.items, failure->failed.count);
    uint32_t barred = down | bits_of(problem->exclude.items, problem->exclude.count);
    uint32_t kept = bits_of(problem->keep.items, problem->keep.count) & ~down;
    uint32_t survivors = bits_of(failure->open.items, failure->open.count) & ~down;
    uint64_t least = ALPHACENTER_NO_RADIUS;
    for (uint32_t plan = 0; plan < 1u << SITES; plan++) {
        if ((uint32_t)__builtin_popcount(plan) != problem->p || plan & barred || kept & ~plan ||
            (uint32_t)__builtin_popcount(survivors & ~plan) > failure->max_moves) {
            continue;
        }
        uint64_t radius = radius_of(cells, CUSTOMERS, SITES, problem->alpha, plan);
        if (radius < least) least = radius;
    }
    return least;
}

static void check_best(const uint32_t *cells, const alphacenter_problem *problem,
                       const alphacenter_failure *failure, const uint32_t *open,
                       const alphacenter_outcome *outcome) {
    uint64_t least = best(cells, problem, failure);
    CHECK(outcome->radius == least && outcome->stop == ALPHACENTER_STOP_NONE);
    if (least == ALPHACENTER_NO_RADIUS) {
        CHECK(outcome->status == ALPHACENTER_STATUS_INFEASIBLE && outcome->open_count == 0);
        return;
    }
    CHECK(outcome->status == ALPHACENTER_STATUS_OPTIMAL && outcome->lower_bound == least);
    CHECK(outcome->open_count == problem->p);
    CHECK(radius_of(cells, CUSTOMERS, SITES, problem->alpha, bits_of(open, problem->p)) == least);
}

static void plans_are_the_best(void) {
    alphacenter_budget budget = budget_of(48 * 1024);
    int infeasible = 0;
    for (int round = 0; round < 60; round++) {
        uint32_t *cells = random_matrix(CUSTOMERS, SITES, round % 3 * 15), open[5], old[5];
        uint16_t narrow[CUSTOMERS * SITES];
        for (int pair = 0; pair < CUSTOMERS * SITES; pair++) narrow[pair] = (uint16_t)cells[pair];
        alphacenter_instance instance;
        GIVES(OK, round % 2 ? alphacenter_open_matrix(&instance, cells, CUSTOMERS, SITES)
                            : alphacenter_open_matrix_16(&instance, narrow, CUSTOMERS, SITES));
        const uint32_t kept = 9, excluded = 8;
        alphacenter_problem problem = {3 + below(3), 1 + below(3), {&kept, below(2)}, {&excluded, below(2)}, false};
        alphacenter_outcome outcome;
        GIVES(OK, alphacenter_solve(&instance, &problem, &budget, open, problem.p, &outcome));
        check_best(cells, &problem, &(alphacenter_failure){0}, open, &outcome);
        infeasible += outcome.open_count == 0;

        if (outcome.open_count > 0) {
            alphacenter_rating rating;
            uint64_t totals[CUSTOMERS];
            alphacenter_sites plan = {open, problem.p};
            GIVES(OK, alphacenter_score(&instance, problem.alpha, plan, budget.memory, &rating, totals));
            CHECK(rating.radius == outcome.radius && totals[rating.worst] == outcome.radius);

            /* The new plan is written over the old. */
            memcpy(old, open, problem.p * sizeof *open);
            alphacenter_failure failure = {plan, {old, 1}, round % 4 ? below(3) : ALPHACENTER_ANY_MOVES};
            GIVES(OK, alphacenter_repair(&instance, &problem, &failure, &budget, open, 5, &outcome));
            failure.open.items = old;
            check_best(cells, &problem, &failure, open, &outcome);
        }
        free(cells);
    }
    CHECK(infeasible > 0 && infeasible < 30);
    free(budget.memory.start);
}

static void best_effort_counts_who_is_cut_off(void) {
    const uint32_t none = ALPHACENTER_NO_ROUTE, cells[] = {1, 2, 3, 9, none, none, 5, 7, none};
    uint32_t open[] = {0, 1}, failed = 0;
    alphacenter_instance instance;
    alphacenter_budget budget = budget_of(16 * 1024);
    alphacenter_problem problem = {.p = 2, .alpha = 2, .best_effort = true};
    alphacenter_failure failure = {{open, 2}, {&failed, 1}, 0};
    alphacenter_outcome outcome;
    GIVES(OK, alphacenter_open_matrix(&instance, cells, 3, 3));
    GIVES(OK, alphacenter_repair(&instance, &problem, &failure, &budget, open, 2, &outcome));
    CHECK(open[0] == 1 && open[1] == 2 && outcome.radius == 7);
    CHECK(outcome.unserved == 2 && outcome.left_out == 1);

    alphacenter_rating rating;
    uint64_t totals[3];
    GIVES(OK, alphacenter_score(&instance, 2, failure.open, budget.memory, &rating, totals));
    CHECK(rating.radius == ALPHACENTER_NO_RADIUS && rating.worst == 1);
    CHECK(totals[0] == 5 && totals[2] == ALPHACENTER_NO_RADIUS);
    free(budget.memory.start);
}

/* Stops at the first plan. Meanwhile, the library refuses another call. */
static bool stop_at_a_plan(void *instance, const alphacenter_progress *progress) {
    uint8_t memory[2048];
    alphacenter_rating rating;
    alphacenter_sites plan = {(uint32_t[]){0}, 1};
    GIVES(BUSY, alphacenter_score(instance, 1, plan, (alphacenter_memory){memory, 2048}, &rating, NULL));
    return progress->radius != ALPHACENTER_NO_RADIUS;
}

static void a_run_that_is_stopped_has_a_plan_and_a_bound(void) {
    uint32_t *cells = random_matrix(80, 80, 0), open[12];
    alphacenter_instance instance;
    GIVES(OK, alphacenter_open_matrix(&instance, cells, 80, 80));
    for (int by_callback = 0; by_callback < 2; by_callback++) {
        alphacenter_budget budget = budget_of(64 * 1024);
        budget.work = by_callback ? 0 : 1000;
        budget.should_stop = by_callback ? stop_at_a_plan : NULL;
        budget.context = &instance;
        alphacenter_outcome outcome;
        alphacenter_problem problem = {.p = 12, .alpha = 2};
        GIVES(OK, alphacenter_solve(&instance, &problem, &budget, open, 12, &outcome));
        CHECK(outcome.stop == (by_callback ? ALPHACENTER_STOP_CALLBACK : ALPHACENTER_STOP_WORK_LIMIT));
        CHECK(outcome.status == ALPHACENTER_STATUS_FEASIBLE && outcome.open_count == 12);
        CHECK(outcome.lower_bound < outcome.radius);
        free(budget.memory.start);
    }
    free(cells);
}

int main(void) {
    plans_are_the_best();
    best_effort_counts_who_is_cut_off();
    a_run_that_is_stopped_has_a_plan_and_a_bound();
}
