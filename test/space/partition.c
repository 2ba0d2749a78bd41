#include "mesh/world.h"
#include "space/ranks.h"

static void on_two_to_four_ranks(void (*check)(const bndg_communicator *communicator)) {
    for (int ranks = 2; ranks <= 4; ranks++) {
        check_context("%d ranks", ranks);
        world_run(ranks, check);
    }
}

TEST(ranks_give_the_bits_of_one_with_shocks_and_rejected_steps) {
    on_two_to_four_ranks(check_ranks_advance_as_one);
}

TEST(ranks_give_the_totals_ranges_and_samples_of_one) {
    on_two_to_four_ranks(check_ranks_derive_as_one);
}

TEST(a_failure_on_one_rank_is_returned_on_all) {
    on_two_to_four_ranks(check_ranks_fail_as_one);
}
