/* From R's description of a sampler to the sampler. */
#ifndef DERANGE_METHOD_H
#define DERANGE_METHOD_H

#include "call/values.h"
#include "sample/sampler.h"

request request_from_r(SEXP spec);

/* Returns R's NULL, or the reason that there is no sampler. */
SEXP sampler_from_r(SEXP spec, sampler *method);

/* What an entry point returns in place of its result. R raises the error. */
static inline SEXP too_hard(void) {
  return Rf_mkString("too hard");
}

#endif
