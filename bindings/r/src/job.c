#include "job.h"

#include <setjmp.h>

/* The places in `settings`. */
enum { COLLINEAR, DUPLICATES, ENGINE, MAX_LAYERS, X_STEP, Y_STEP, SETTING_COUNT };

static SEXP visit_r(void *data) {
  job *j = data;
  R_CheckUserInterrupt();
  if (j->progress != R_NilValue) {
    SEXP done = PROTECT(Rf_ScalarReal((double)j->done));
    SEXP total = PROTECT(Rf_ScalarReal((double)j->total));
    SEXP call = PROTECT(Rf_lang3(j->progress, done, total));
    Rf_eval(call, R_GlobalEnv);
    UNPROTECT(3);
  }
  return R_NilValue;
}

static void catch_jump(void *landing, Rboolean is_jumping) {
  if (is_jumping) longjmp(*(jmp_buf *)landing, 1);
}

/* The library's progress callback. If R jumps, the jump ends here and the library is asked to stop. */
static int report(void *data, size_t done, size_t total) {
  job *j = data;
  jmp_buf landing;
  if (j->is_holding_jump) return 1;
  j->done = done;
  j->total = total;
  if (setjmp(landing)) {
    j->is_holding_jump = 1;
    return 1;
  }
  R_UnwindProtect(visit_r, j, catch_jump, &landing, j->held_jump);
  return 0;
}

void raise_failure(cl_status status) {
  if (status != CL_OK) Rf_errorcall(R_NilValue, "%s", cl_status_message(status));
}

void job_check(job *j, cl_status status) {
  if (j->is_holding_jump) R_ContinueUnwind(j->held_jump);
  raise_failure(status);
}

static SEXP set_up_and_work(void *data) {
  job *j = data;
  const double *settings = REAL_RO(j->settings);
  j->options = cl_options_new();
  job_check(j, j->options ? CL_OK : CL_ERR_OUT_OF_MEMORY);
  job_check(j, cl_options_set_collinear(j->options, (int32_t)settings[COLLINEAR]));
  job_check(j, cl_options_set_duplicates(j->options, (int32_t)settings[DUPLICATES]));
  job_check(j, cl_options_set_engine(j->options, (int32_t)settings[ENGINE]));
  job_check(j, cl_options_set_max_layers(j->options, (size_t)settings[MAX_LAYERS]));
  job_check(j, cl_options_set_resolution(j->options, settings[X_STEP], settings[Y_STEP]));
  job_check(j, cl_options_set_progress(j->options, report, j));
  return j->work(j);
}

static void release(void *data) {
  job *j = data;
  cl_onion_free(j->onion);
  cl_enclosure_free(&j->enclosure);
  cl_options_free(j->options);
}

SEXP job_run(SEXP (*work)(job *), SEXP x, SEXP y, SEXP settings, SEXP progress, SEXP argument) {
  if (Rf_xlength(x) != Rf_xlength(y) || Rf_xlength(settings) != SETTING_COUNT) Rf_error("the object is damaged");
  job j = {.x = REAL_RO(x), .y = REAL_RO(y), .point_count = (size_t)Rf_xlength(x), .argument = argument,
               .work = work, .settings = settings, .progress = progress};
  j.held_jump = PROTECT(R_MakeUnwindCont());
  SEXP result = R_ExecWithCleanup(set_up_and_work, &j, release, &j);
  UNPROTECT(1);
  return result;
}
