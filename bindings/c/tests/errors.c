/* Bad arguments are codes. Its argument is a baked file whose four lists are as long as they can be. */

#include "support.h"

static const uint32_t cells[] = {1, 2, 3, 4, 5, 6};

static void bad_instances(void) {
    alphacenter_instance instance;
    GIVES(BAD_POINTER, alphacenter_open_matrix(NULL, cells, 2, 3));
    GIVES(BAD_POINTER, alphacenter_open_matrix(&instance, NULL, 2, 3));
    GIVES(BAD_POINTER, alphacenter_open_matrix(&instance, (const void *)((const char *)cells + 1), 1, 1));
    GIVES(BAD_SIZE, alphacenter_open_matrix(&instance, cells, 0, 3));
    GIVES(BAD_SIZE, alphacenter_open_matrix(&instance, cells, UINT32_MAX, UINT32_MAX));
    CHECK(strstr(alphacenter_code_text(ALPHACENTER_CODE_NO_PLAN), "no baked plan"));
    CHECK(strstr(alphacenter_code_text(-1), "unknown") && strstr(alphacenter_code_text(99), "unknown"));
}

/* Gives the code of a repair with one change to sound arguments, which leaves the plan alone. */
#define REPAIR(code, change)                                                                     \
    do {                                                                                         \
        uint32_t plan[] = {0, 1}, *open = plan;                                                  \
        size_t capacity = 2;                                                                     \
        alphacenter_instance *instance = &opened;                                                \
        alphacenter_problem *problem = &(alphacenter_problem){.p = 2, .alpha = 2};               \
        alphacenter_failure *failure = &(alphacenter_failure){{plan, 2}, {plan, 1}, 0};          \
        alphacenter_budget *budget = &(alphacenter_budget){.memory = memory};                    \
        alphacenter_outcome *outcome = &(alphacenter_outcome){0};                                \
        change;                                                                                  \
        GIVES(code, alphacenter_repair(instance, problem, failure, budget, open, capacity, outcome)); \
        CHECK((plan[0] == 0) == (ALPHACENTER_CODE_##code != ALPHACENTER_CODE_OK));               \
    } while (0)

static void bad_runs(alphacenter_memory memory) {
    alphacenter_instance opened, zeroed = {0};
    const alphacenter_sites unknown = {(uint32_t[]){3}, 1}, twice = {(uint32_t[]){1, 1}, 2};
    GIVES(OK, alphacenter_open_matrix(&opened, cells, 2, 3));
    REPAIR(OK, (void)0);
    REPAIR(OK, (budget->memory.start = (char *)memory.start + 1, budget->memory.bytes--));
    REPAIR(BAD_POINTER, instance = NULL);
    REPAIR(BAD_POINTER, problem = NULL);
    REPAIR(BAD_POINTER, failure = NULL);
    REPAIR(BAD_POINTER, budget = NULL);
    REPAIR(BAD_POINTER, open = NULL);
    REPAIR(BAD_POINTER, outcome = NULL);
    REPAIR(BAD_POINTER, budget->memory.start = NULL);
    REPAIR(BAD_POINTER, problem->keep.count = 1);
    REPAIR(BAD_INSTANCE, instance = &zeroed);
    REPAIR(BAD_SIZE, capacity = 1);
    REPAIR(BAD_SIZE, capacity = SIZE_MAX);
    REPAIR(BAD_SIZE, budget->memory.bytes = SIZE_MAX);
    REPAIR(TOO_LITTLE_MEMORY, budget->memory.bytes = 0);
    REPAIR(TOO_LITTLE_MEMORY, failure->failed.count = SIZE_MAX);
    REPAIR(BAD_SITE, failure->failed = unknown);
    REPAIR(BAD_SITE, problem->exclude = unknown);
    REPAIR(BAD_SITE, failure->open = twice);
    REPAIR(BAD_PROBLEM, problem->p = 0);
    REPAIR(BAD_PROBLEM, problem->alpha = 0);
    REPAIR(BAD_PROBLEM, problem->alpha = UINT32_MAX);
    REPAIR(BAD_PROBLEM, (problem->p = UINT32_MAX, capacity = 3, open = (uint32_t[3]){0}));

    alphacenter_rating rating;
    const alphacenter_sites one = {cells, 1};
    GIVES(BAD_POINTER, alphacenter_solve(&opened, NULL, NULL, NULL, 0, NULL));
    GIVES(BAD_POINTER, alphacenter_score(&opened, 1, one, memory, NULL, NULL));
    GIVES(BAD_SITE, alphacenter_score(&opened, 1, unknown, memory, &rating, NULL));
    GIVES(BAD_PROBLEM, alphacenter_score(&opened, UINT32_MAX, one, memory, &rating, NULL));
    GIVES(TOO_LITTLE_MEMORY, alphacenter_score(&opened, 1, one, (alphacenter_memory){memory.start, 9}, &rating, NULL));
}

static void bad_baked_files(const char *path, alphacenter_memory memory) {
    static uint32_t baked[4096], storage[ALPHACENTER_BAKED_SITES];
    FILE *file = fopen(path, "rb");
    size_t bytes = fread(baked, 1, sizeof baked, file);
    fclose(file);
    alphacenter_instance instance;
    alphacenter_problem problem;
    alphacenter_failure failure;
    GIVES(OK, alphacenter_open_baked(&instance, baked, bytes, memory));
    GIVES(OK, alphacenter_baked_plan(&instance, &problem, &failure, storage, ALPHACENTER_BAKED_SITES));
    CHECK(instance.sites == 400 && problem.p == 128 && problem.alpha == 2);
    CHECK(failure.open.items[127] == 127 && problem.keep.items[127] == 127);
    CHECK(problem.exclude.items[0] == 128 && failure.failed.items[127] == 383);
    GIVES(BAD_SIZE, alphacenter_baked_plan(&instance, &problem, &failure, storage, 511));
    GIVES(BAD_POINTER, alphacenter_baked_plan(&instance, &problem, NULL, storage, 512));

    GIVES(BAD_POINTER, alphacenter_open_baked(&instance, NULL, bytes, memory));
    GIVES(BAD_INSTANCE, alphacenter_open_baked(&instance, baked, bytes - 1, memory));
    GIVES(BAD_INSTANCE, alphacenter_open_baked(&instance, baked, 0, memory));
    GIVES(BAD_POINTER, alphacenter_open_baked(&instance, memmove((char *)baked + 1, baked, bytes), bytes, memory));
    memory.bytes--;
    GIVES(TOO_LITTLE_MEMORY, alphacenter_open_baked(&instance, baked, bytes, memory));
    GIVES(OK, alphacenter_open_matrix(&instance, cells, 2, 3));
    GIVES(NO_PLAN, alphacenter_baked_plan(&instance, &problem, &failure, storage, 512));
}

int main(int count, char **arguments) {
    CHECK(count == 2);
    alphacenter_memory memory = budget_of(ALPHACENTER_BAKED_MEMORY).memory;
    bad_instances();
    bad_runs(memory);
    bad_baked_files(arguments[1], memory);
    free(memory.start);
}
