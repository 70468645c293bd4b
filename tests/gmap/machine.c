/* Threads in a process that forks or cannot start them, and the limits of a cgroup. */
#include "tests/support/shell.h"

#include "gmap/base.h"
#include "gmap/machine.h"

#include <stdatomic.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static gpyr_status add_up(gpyr_context *context, void *sum, int64_t begin, int64_t end) {
    (void)context;
    for (int64_t item = begin; item < end; item++) {
        *(atomic_int_fast64_t *)sum += item;
    }
    return GPYR_OK;
}

static bool sums_rightly(gpyr_context *context) {
    atomic_int_fast64_t sum = 0;
    return gp_parallel(context, "adding", 100000, 100, add_up, &sum) == GPYR_OK &&
           sum == INT64_C(99999) * 100000 / 2;
}

static void assert_child_sums(rlim_t address_space) {
    gpyr_context *context = NULL;
    assert_ok(gpyr_context_create(&(gpyr_context_options){.threads = 64}, &context));
    cr_assert(sums_rightly(context));
    const pid_t child = fork();
    if (child == 0) {
        alarm(20);
        (void)setrlimit(RLIMIT_AS, &(struct rlimit){address_space, address_space});
        _exit(sums_rightly(context) ? 0 : 1);
    }
    int status = -1;
    cr_assert(waitpid(child, &status, 0) == child && status == 0, "status %d", status);
    gpyr_context_free(context);
}

Test(machine, a_forked_child_works_in_parallel) {
    assert_child_sums(RLIM_INFINITY);
}

#ifndef __SANITIZE_ADDRESS__ /* the sanitizer dies where it cannot map */
Test(machine, threads_that_cannot_start_are_done_without) {
    assert_child_sums(1);
}
#endif

Test(machine, the_budget_is_the_least_limit_on_the_way_up) {
    succeeds("mkdir -p proc/self sys/fs/cgroup/a/b sys/fs/cgroup/memory/c; cd sys/fs/cgroup;"
             "echo max >a/b/memory.max; echo 5000 >a/memory.max; echo 7000 >memory.max;"
             "echo 3000 >memory/c/memory.limit_in_bytes");
    const int64_t physical = (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    cr_assert_eq(gp_machine_memory(scratch_path(".")), physical);
    succeeds("echo 0::/a/b >proc/self/cgroup");
    cr_assert_eq(gp_machine_memory(scratch_path(".")), 5000);
    succeeds("echo 0::/ >proc/self/cgroup");
    cr_assert_eq(gp_machine_memory(scratch_path(".")), 7000);
    succeeds("printf '5:cpu:/a\\n4:memory:/c\\n' >proc/self/cgroup");
    cr_assert_eq(gp_machine_memory(scratch_path(".")), 3000);
}
