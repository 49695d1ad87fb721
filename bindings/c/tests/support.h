/* Checks, seeded instances and a reference that tries every plan. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "alphacenter.h"

#define CHECK(claim) \
    ((claim) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #claim), exit(1)))
#define GIVES(code, call) CHECK((call) == ALPHACENTER_CODE_##code)

static uint64_t random_state = 1;

static inline uint32_t below(uint32_t end) {
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(random_state >> 33) % end;
}

/* City-block distances between random places. About `cut` in 100 pairs have no route. */
static inline uint32_t *random_matrix(uint32_t customers, uint32_t sites, uint32_t cut) {
    uint32_t *cells = calloc((size_t)customers * sites, sizeof *cells);
    for (int axis = 0; axis < 2; axis++) {
        int places[sites];
        for (uint32_t site = 0; site < sites; site++) places[site] = (int)below(1000);
        for (uint32_t customer = 0; customer < customers; customer++) {
            int home = (int)below(1000);
            for (uint32_t site = 0; site < sites; site++) {
                cells[customer * sites + site] += (uint32_t)abs(home - places[site]);
            }
        }
    }
    for (size_t pair = 0; pair < (size_t)customers * sites; pair++) {
        if (below(100) < cut) cells[pair] = ALPHACENTER_NO_ROUTE;
    }
    return cells;
}

/* Allocated to the byte, so that valgrind sees any access beyond it. */
static inline alphacenter_budget budget_of(size_t bytes) {
    return (alphacenter_budget){.memory = {malloc(bytes ? bytes : 1), bytes}};
}

/* For up to 32 sites, as bits. */
static inline uint64_t radius_of(const uint32_t *cells, uint32_t customers, uint32_t sites,
                                 uint32_t alpha, uint32_t plan) {
    uint64_t radius = 0;
    for (const uint32_t *row = cells; row < cells + customers * sites; row += sites) {
        uint64_t total = 0;
        for (uint32_t left = plan, served = 0; served < alpha; served++) {
            uint32_t nearest = 0, least = ALPHACENTER_NO_ROUTE;
            for (uint32_t site = 0; site < sites; site++) {
                if (left >> site & 1 && row[site] < least) least = row[nearest = site];
            }
            if (least == ALPHACENTER_NO_ROUTE) return ALPHACENTER_NO_RADIUS;
            total += least;
            left &= ~(1u << nearest);
        }
        if (total > radius) radius = total;
    }
    return radius;
}

static inline uint32_t bits_of(const uint32_t *sites, size_t count) {
    uint32_t bits = 0;
    while (count--) bits |= 1u << sites[count];
    return bits;
}
