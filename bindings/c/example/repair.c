/* Fails three sites of a baked plan in turn, and prints each repair. The same file runs on a
 * desktop and on a Cortex-M. */

#include "alphacenter.h"
#include "platform.h"

#define MOST_OPEN 128
#define FAILURES 3

/* The output of `alphacenter bake`, whose path the Makefile gives. */
__asm__(".pushsection .rodata\n"
        ".balign 4\n"
        "region: .incbin \"" BAKED "\"\n"
        "region_end:\n"
        ".popsection");
extern const uint8_t region[], region_end[];

static uint8_t heap[64 * 1024];
static uint32_t baked_sites[ALPHACENTER_BAKED_SITES];
static uint32_t open[MOST_OPEN], failed[MOST_OPEN + FAILURES];

static void print_number(uint64_t number) {
    char digits[22] = {0}, *first = &digits[21];
    do {
        *--first = (char)('0' + number % 10);
    } while (number /= 10);
    *--first = ' ';
    print(first);
}

static void require(alphacenter_code code) {
    if (code != ALPHACENTER_CODE_OK) {
        print(alphacenter_code_text(code));
        finish(1);
    }
}

/* The place to feed a watchdog, and to stop at a deadline. */
static bool should_stop(void *context, const alphacenter_progress *progress) {
    (void)context;
    return progress->work > 100000000;
}

static void report(const alphacenter_outcome *outcome) {
    print(outcome->status == ALPHACENTER_STATUS_OPTIMAL ? " failed: proven" : " failed: not proven");
    print(", radius");
    print_number(outcome->radius);
    print(", open");
    for (uint32_t place = 0; place < outcome->open_count; place++) {
        print_number(open[place]);
    }
    print("\n");
}

int main(void) {
    alphacenter_budget budget = {.memory = {heap, sizeof heap}, .should_stop = should_stop};
    alphacenter_instance instance;
    alphacenter_problem problem;
    alphacenter_failure state;
    require(alphacenter_open_baked(&instance, region, (size_t)(region_end - region), budget.memory));
    require(alphacenter_baked_plan(&instance, &problem, &state, baked_sites, ALPHACENTER_BAKED_SITES));
    problem.best_effort = true;
    state.max_moves = 1;

    /* Failures add up, so the list needs room to grow. */
    for (size_t place = 0; place < state.failed.count; place++) {
        failed[place] = state.failed.items[place];
    }
    state.failed.items = failed;

    for (int round = 0; round < FAILURES && state.open.count > 0; round++) {
        uint32_t site = state.open.items[0];
        failed[state.failed.count++] = site;
        alphacenter_outcome outcome;
        require(alphacenter_repair(&instance, &problem, &state, &budget, open, MOST_OPEN, &outcome));
        state.open = (alphacenter_sites){open, outcome.open_count};
        print("site");
        print_number(site);
        report(&outcome);
    }
    return 0;
}
