/* Whether the answers in a stored result agree with each other. R/stored.R checks its axes and options first. */

#ifndef CONVEXLAYERS_STORED_H
#define CONVEXLAYERS_STORED_H

#define R_NO_REMAP
#include <Rinternals.h>

/* NULL if each of the list of `results` is sound, or else the name of a part that is not. `kind` is their class, and
 * `steps` their resolution. The results may hold anything. */
SEXP faulty_part(SEXP results, SEXP kind, SEXP steps);

#endif
