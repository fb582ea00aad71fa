/*
 * The C interface of Kernels: the command, run inside the calling process. Link with -lkernels.
 *
 * A job is one run of a command. Build its request with kernels_add, run it with kernels_ask, and take its table as
 * arrays. Or give kernels_run the words that the command takes. Either way every option is within reach.
 * All text is UTF-8. No function prints, raises a signal or ends the process.
 * Jobs may run on several threads at once. One job is for one thread at a time, but for kernels_cancel.
 *
 * Two commands exist only here:
 *   read FILE... [options]   reads data for later jobs, and says what was understood
 *   options                  gives a row for each option: command, name, form of the value, "repeats" or nothing,
 *                            and description. As text they have tabs between them, and a flag has no form.
 *                            The table also has the kind of the value.
 */
#ifndef KERNELS_H
#define KERNELS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct kernels_job kernels_job;

/* The command's exit codes, which every function of type int returns. KERNELS_MESSAGES says what went wrong. */
enum kernels_status {
    KERNELS_DONE = 0,
    KERNELS_REJECTED = 1, /* verify rejects the file */
    KERNELS_BAD_INPUT = 2,
    KERNELS_NO_FIT = 3, /* no non-negative spectrum fits the data */
    KERNELS_FAULT = 70, /* a fault in Kernels itself */
    KERNELS_CANCELLED = 130
};

enum kernels_part {
    KERNELS_OUTPUT = 0,
    KERNELS_MESSAGES = 1, /* errors and remarks */
    KERNELS_WARNINGS = 2  /* one to a line */
};

enum kernels_kind { KERNELS_NUMBER = 0, KERNELS_TRUTH = 1, KERNELS_TEXT = 2 };

/*
 * NULL if the library can run, or else the reason why not: the processor is too old, or this process was forked from
 * one that had used the library. No other function but kernels_new may be called then.
 */
const char *kernels_obstacle(void);

/*
 * A new job, or NULL if there is an obstacle. If earlier is not NULL, the job shares its supplied files, its result
 * and its data, which are not read again while the files and the options that describe them stay the same.
 * Either job may be freed first.
 */
kernels_job *kernels_new(const kernels_job *earlier);

/* Lets the job read a copy of these bytes wherever a file of this name is asked for. */
int kernels_supply(kernels_job *job, const char *name, const void *bytes, size_t size);

/* The same for an array, whose last index runs fastest. It is read as a NumPy file would be. */
int kernels_supply_array(kernels_job *job, const char *name, int rank, const size_t *shape, const double *values);

/*
 * Adds an option to the request, by a keyword such as "first_time", or for NULL the name of a file or a smearing.
 * A flag takes the text "". An option that may repeat is added once for each value.
 */
int kernels_add(kernels_job *job, const char *keyword, const char *text);

/* The same for an option that is a number, or a list of them. */
int kernels_add_numbers(kernels_job *job, const char *keyword, size_t count, const double *values);

/*
 * Runs a command, such as "bound", on the request, which is then empty again. Messages write options as keywords.
 * A table is written as text only if "format" or "output" asks for that.
 */
int kernels_ask(kernels_job *job, const char *command);

/* How many rows the table of bound, compare, demo, map or options has. Its columns are those of the command's CSV. */
size_t kernels_rows(kernels_job *job);

/* The name of a column, counted from 0, or NULL past the last. Its kernels_kind goes to kind, unless that is NULL. */
const char *kernels_column(kernels_job *job, int column, int *kind);

/* A cell of a column of text, or NULL. This text and a column's name last until either function is called again. */
const char *kernels_cell(kernels_job *job, int column, size_t row);

/*
 * Copies up to room numbers, and returns how many there are: 0 if none have that name. An empty cell is NaN, and a
 * truth is 1 or 0. The name is a column's, or that of an array, which is given row after row:
 *   estimates              a linear method's estimate in each row, where both ends have the same
 *   estimate_covariance    the covariance of those
 *   end_covariance         that of the ends of single intervals. Row k has its lower end at 2k, and its upper at 2k + 1
 * But for ratios and hard limits, each end is a linear estimator on the measured rows of the data:
 *   end_means              its value
 *   end_coefficients       its coefficient of each measured row
 *   row_covariance         the covariance of those rows
 *   set_rows               how many of them each data set has
 *   set_samples.K          for set K, each raw sample that counts: its ensemble, replica and number, and its rows
 *   set_externals.K        what each external error of pyerrors gives those rows
 *   set_values.K           for a mean, each value that is used, and what it gives those rows
 *   error_slopes           how far one standard deviation of each error of the spacing or the scale moves each end
 */
size_t kernels_numbers(kernels_job *job, const char *name, size_t room, double *values);

/*
 * A text about a scan, or NULL. It lasts as a cell does.
 *   quantity, kind         what is bounded, and whether that is a "kernel", a "sum" or another "quantity"
 *   level, unit            the confidence in words, and "lattice units" where energies are in those
 *   errors                 a line for each of those errors: option, label, value, error and each set K that it moves, with tabs between
 */
const char *kernels_fact(kernels_job *job, const char *name);

/* Runs a command, such as {"bound", "pion.txt", "--target", "gaussian(0.7,0.1)", "--format", "csv"}. */
int kernels_run(kernels_job *job, int count, const char *const *words);

/* Writes the result of bound, check, compare, map or demo again in one of its formats: to a file, or for NULL to the output. */
int kernels_write(kernels_job *job, const char *format, const char *path);

/* A part of what the last run or write gave. It lasts until the job is used again or freed. NULL if there is none such. */
const char *kernels_text(kernels_job *job, int part);

/* Makes a scan or a verification of this job end soon, now or when it starts. Call it from another thread, not a signal handler. */
void kernels_cancel(kernels_job *job);

/* Frees a job. NULL is ignored. */
void kernels_free(kernels_job *job);

/* The whole command, as a program's main function. This one does use the process's streams and signals. */
int kernels_main(int argc, const char *const *argv);

#ifdef __cplusplus
}
#endif

#endif
