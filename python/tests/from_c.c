/* Uses kernels.h as a C program would, rightly and wrongly. It prints only what fails. */
#include <kernels.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(claim) if (!(claim)) return printf("line %d: %s\n", __LINE__, #claim), 1
#define COUNT(array) (int)(sizeof array / sizeof *array)

int main(void)
{
    /* One state of weight 2 at energy 0.5, known to 1%. */
    enum { TIMES = 6 };
    double mean[TIMES], covariance[TIMES][TIMES] = {{0}}, lower, upper;
    size_t shape[] = {TIMES, TIMES};
    for (int t = 0; t < TIMES; t++) {
        mean[t] = 2 * exp(-0.5 * t);
        covariance[t][t] = pow(0.01 * mean[t], 2);
    }

    const char *reading[] = {"read", "mean", "--covariance", "cov", "--first-time", "0"};
    const char *bounding[] = {"bound", "mean", "--covariance", "cov", "--first-time", "0", "--target", "laplace(2.5)"};
    CHECK(kernels_obstacle() == NULL);
    kernels_job *data = kernels_new(NULL);
    CHECK(kernels_supply_array(data, "mean", 1, shape, mean) == KERNELS_DONE);
    CHECK(kernels_supply_array(data, "cov", 2, shape, covariance[0]) == KERNELS_DONE);
    CHECK(kernels_run(data, COUNT(reading), reading) == KERNELS_DONE);
    CHECK(kernels_write(data, "csv", NULL) == KERNELS_BAD_INPUT);
    CHECK(strstr(kernels_text(data, KERNELS_MESSAGES), "no result"));

    kernels_job *job = kernels_new(data);
    kernels_free(data);
    CHECK(kernels_run(job, COUNT(bounding), bounding) == KERNELS_DONE);
    CHECK(kernels_write(job, "csv", NULL) == KERNELS_DONE);
    CHECK(sscanf(kernels_text(job, KERNELS_OUTPUT), "%*s ,%lf,%lf", &lower, &upper) == 2);
    CHECK(lower < 2 * exp(-1.25) && 2 * exp(-1.25) < upper && upper < 1.1 * lower);

    double at[] = {2.5, 3}, uppers[3] = {0};
    int kind;
    CHECK(kernels_add(job, NULL, "mean") == KERNELS_DONE && kernels_add(job, "covariance", "cov") == KERNELS_DONE);
    CHECK(kernels_add(job, "first_time", "0") == KERNELS_DONE && kernels_add(job, "target", "laplace(x)") == KERNELS_DONE);
    CHECK(kernels_add_numbers(job, "at", 2, at) == KERNELS_DONE);
    CHECK(kernels_ask(job, "bound") == KERNELS_DONE && kernels_rows(job) == 2);
    CHECK(kernels_numbers(job, "upper", 1, uppers) == 2 && fabs(uppers[0] / upper - 1) < 1e-4 && uppers[1] == 0);
    CHECK(kernels_numbers(job, "upper", 0, NULL) == 2 && kernels_numbers(job, "none", 3, uppers) == 0);
    CHECK(!strcmp(kernels_column(job, 3, &kind), "proved") && kind == KERNELS_TRUTH);
    CHECK(!strcmp(kernels_cell(job, 6, 1), "") && !kernels_cell(job, 6, 2) && !kernels_column(job, 7, NULL));
    CHECK(kernels_add(job, "frist_time", "0") == KERNELS_DONE && kernels_ask(job, "bound") == KERNELS_BAD_INPUT);
    CHECK(strstr(kernels_text(job, KERNELS_MESSAGES), "Did you mean first_time=?"));

    CHECK(kernels_run(data, COUNT(reading), reading) == KERNELS_BAD_INPUT);
    CHECK(kernels_run(job, -1, reading) == KERNELS_BAD_INPUT);
    CHECK(kernels_run(job, 2, NULL) == KERNELS_BAD_INPUT);
    CHECK(kernels_supply(job, NULL, "", 0) == KERNELS_BAD_INPUT);
    CHECK(kernels_text(job, 7) == NULL && kernels_new(data) == NULL);
    kernels_cancel(NULL);
    kernels_free(NULL);

    int status;
    if (fork() == 0)
        _exit(kernels_new(NULL) != NULL || !strstr(kernels_obstacle(), "fork"));
    CHECK(wait(&status) > 0 && status == 0);

    kernels_cancel(job);
    CHECK(kernels_run(job, COUNT(bounding), bounding) == KERNELS_CANCELLED);
    kernels_free(job);
    return 0;
}
