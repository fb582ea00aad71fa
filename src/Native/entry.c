/* The ways in. The runtime starts on the first call into it, and aborts where it cannot run, so these look first. */
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "kernels.h"

kernels_job *managed_new(const kernels_job *earlier);
int managed_main(int argc, const char *const *argv);

/* The process in which the runtime has started, or 0. Its threads do not survive a fork. */
static _Atomic pid_t owner;

static int has_instructions(void)
{
#ifdef NEEDS_AVX2
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
#else
    return 1;
#endif
}

const char *kernels_obstacle(void)
{
    if (!has_instructions())
        return "This build of kernels needs a processor with AVX2 and FMA, which this one lacks. "
               "For an older processor, build it with KERNELS_INSTRUCTION_SET=x86-64-v2 bash scripts/package.sh.";
    if (owner != 0 && owner != getpid())
        return "kernels cannot run in a fork of a process that has used it. Start a new process instead.";
    return NULL;
}

kernels_job *kernels_new(const kernels_job *earlier)
{
    if (kernels_obstacle())
        return NULL;
    owner = getpid();
    return managed_new(earlier);
}

int kernels_main(int argc, const char *const *argv)
{
    const char *obstacle = kernels_obstacle();
    if (obstacle) {
        fprintf(stderr, "%s\n", obstacle);
        return KERNELS_BAD_INPUT;
    }
    owner = getpid();
    return managed_main(argc, argv);
}

#ifdef AS_COMMAND
int main(int argc, char **argv)
{
    return kernels_main(argc, (const char *const *)argv);
}
#endif
