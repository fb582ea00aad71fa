/* The ways in. The runtime starts on the first call into it, and aborts where it cannot run, so these look first. */
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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
/* The parallel collector takes a few milliseconds to start, which a scan of this many centres repays. */
enum { LONG_SCAN = 10000 };

/* It has a thread and 16 MB for each core that it uses, so it uses few. Compile.targets has the same number. */
enum { MOST_COLLECTORS = 8 };

/* Whether a word ends as a long range LO:HI:N does. It must be known before the runtime starts. A wrong guess changes no digit. */
static int has_long_range(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        const char *colon = strrchr(argv[i], ':');
        if (colon && strtod(colon + 1, NULL) >= LONG_SCAN && colon != strchr(argv[i], ':'))
            return 1;
    }
    return 0;
}

/* The value of --threads, in each way that it can be written, or 0. */
static double threads_asked(int argc, char **argv)
{
    static const char name[] = "--threads";
    for (int i = 1; i < argc; i++) {
        if (strncmp(argv[i], name, strlen(name)) != 0)
            continue;
        const char *rest = argv[i] + strlen(name);
        return *rest ? strtod(rest + 1, NULL) : i + 1 < argc ? strtod(argv[i + 1], NULL) : 0;
    }
    return 0;
}

static void choose_collector(int argc, char **argv)
{
    double threads = threads_asked(argc, argv);
    if (threads == 1 || !has_long_range(argc, argv))
        return;
    setenv("DOTNET_gcServer", "1", 0);
    if (threads > 1 && threads < MOST_COLLECTORS)
        setenv("DOTNET_GCHeapCount", (char[]){'0' + (int)threads, '\0'}, 0);
}

int main(int argc, char **argv)
{
    choose_collector(argc, argv);
    return kernels_main(argc, (const char *const *)argv);
}
#endif
