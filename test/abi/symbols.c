/* lib/bndg.map against the headers. `make test-hosts` compares them with what the library exports.
 */
#include "command/command.h"

/* Checks copies of the two, after a command of sed on each. */
static Ending check_edited(const char *of_header, const char *of_map) {
    return run_shell(
        "rm -f *.h && from='" BNDG_SOURCE_DIR "' && cp \"$from\"/include/bndg/*.h . && "
        "sed '%s' \"$from/include/bndg/basis.h\" > basis.h && "
        "sed '%s' \"$from/lib/bndg.map\" > bndg.map && "
        "awk -f \"$from/test/abi/symbols.awk\" *.h \"$from\"/test/abi/*.abi bndg.map >&2",
        of_header, of_map);
}

TEST(each_function_is_exported_in_the_node_of_its_release) {
    CHECK_DONE(check_edited("", ""));
}

TEST(a_function_that_is_forgotten_or_in_the_wrong_node_is_named) {
    static const char *const faults[][3] = {
        {"", "/basis_nodes/d", "bndg_basis_nodes is not listed"},
        {"", "/basis_nodes/p", "bndg_basis_nodes is listed twice"},
        {"", "s/bndg_basis_nodes/bndg_*/", "bndg_* is listed, but no header declares it"},
        {"", "/basis_nodes/d; s/adapter_adapt/basis_nodes/", "has it since 1.0"},
        {"s/basis_nodes/basis_new/", "s/basis_nodes/basis_new/", "was released without it"}};
    for (size_t i = 0; i < COUNT(faults); i++)
        CHECK_EXIT(check_edited(faults[i][0], faults[i][1]), 1, faults[i][2]);
}
