/* No amount of memory is a crash. Its argument is the number of random problems to try. */

#include "support.h"

static int refused, stopped, proven;

static void try_sizes(const alphacenter_instance *instance, const alphacenter_problem *problem,
                      const alphacenter_failure *failure, size_t most) {
    uint32_t open[problem->p];
    /* The steps are smallest just above the least memory that is accepted. */
    for (size_t bytes = 0, least = 0; bytes < most; bytes += 64 + below(64) + (bytes - least) / 2) {
        alphacenter_budget budget = budget_of(bytes);
        budget.work = bytes < 1 << 22 ? 300000 : 30000000;
        alphacenter_outcome outcome;
        alphacenter_code code =
            failure ? alphacenter_repair(instance, problem, failure, &budget, open, problem->p, &outcome)
                    : alphacenter_solve(instance, problem, &budget, open, problem->p, &outcome);
        if (code == ALPHACENTER_CODE_TOO_LITTLE_MEMORY) {
            refused++;
            least = bytes;
        } else {
            GIVES(OK, code);
            stopped += outcome.stop == ALPHACENTER_STOP_MEMORY_LIMIT;
            proven += outcome.status == ALPHACENTER_STATUS_OPTIMAL;
            alphacenter_rating rating;
            alphacenter_sites plan = {open, outcome.open_count};
            alphacenter_memory least_memory = {budget.memory.start, 1024 + 64 * plan.count};
            if (plan.count > 0 && outcome.unserved == 0 && least_memory.bytes <= bytes) {
                uint64_t totals[instance->customers];
                GIVES(OK, alphacenter_score(instance, problem->alpha, plan, least_memory, &rating, totals));
                CHECK(rating.radius == outcome.radius && outcome.lower_bound <= rating.radius);
            }
        }
        free(budget.memory.start);
    }
}

int main(int count, char **arguments) {
    CHECK(count == 2);
    for (int round = 0; round < atoi(arguments[1]); round++) {
        uint32_t customers = 1 + below(round % 3 ? 60 : 600), sites = 7 + below(round % 4 ? 50 : 400);
        const uint32_t cuts[] = {0, 0, 10, 60, 95};
        uint32_t *cells = random_matrix(customers, sites, cuts[below(5)]), order[sites];
        for (uint32_t site = 0; site < sites; site++) order[site] = site;
        uint32_t p = 1 + below(round % 5 ? 6 : sites - 2), alpha = 1 + below(round % 7 && p > 3 ? 3 : p);
        alphacenter_problem problem = {p, alpha, {order, below(2)}, {order + p, below(3)}, below(2)};
        if (p + problem.exclude.count > sites) problem.exclude.count = 0;
        alphacenter_failure failure = {{order, p}, {order + below(p), 1 + below(2)}, below(5) - 1};
        alphacenter_instance instance;
        GIVES(OK, alphacenter_open_matrix(&instance, cells, customers, sites));
        try_sizes(&instance, &problem, below(2) ? &failure : NULL, round % 16 == 15 ? 1 << 24 : 1 << 19);
        free(cells);
    }
    CHECK(refused > 0 && stopped > 0 && proven > 0);
}
