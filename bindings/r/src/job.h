/* One call from R into the library. R leaves a function by longjmp, at an error or an interrupt. A job keeps such
 * jumps out of the library's frames, and frees what the library allocated however the call ends. */

#ifndef CONVEXLAYERS_JOB_H
#define CONVEXLAYERS_JOB_H

#define R_NO_REMAP
#include <Rinternals.h>

#include "convex_layers.h"

typedef struct job job;

struct job {
  const double *x, *y;
  size_t point_count;
  cl_options *options;
  /* NULL, or an onion that is freed with the job. */
  cl_onion *onion;
  /* Zeroed, or an enclosure that is freed with the job. */
  cl_enclosure enclosure;
  /* Whatever else the work needs from R. */
  SEXP argument;

  /* The rest is private. */
  SEXP (*work)(job *);
  SEXP settings, progress, held_jump;
  int is_holding_jump;
  size_t done, total;
};

/* Returns `work` of a job on the points (x, y). `settings` is from library_settings() in R/options.R, and
 * `progress` is a function or NULL. */
SEXP job_run(SEXP (*work)(job *), SEXP x, SEXP y, SEXP settings, SEXP progress, SEXP argument);

/* Makes any status but CL_OK an R error. */
void raise_failure(cl_status status);

/* Follows every call that is given the job's options: resumes a jump that was held back, or raises a failure. */
void job_check(job *j, cl_status status);

#endif
