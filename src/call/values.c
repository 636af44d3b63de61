#include "call/values.h"

#include <string.h>

#include "base/host.h"
#include "base/labels.h"

SEXP field(SEXP list, const char *name) {
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); i++) {
    if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0) {
      return VECTOR_ELT(list, i);
    }
  }
  return R_NilValue;
}

int64_t long_field(SEXP list, const char *name) {
  SEXP value = field(list, name);
  return Rf_isNull(value) ? 0 : (int64_t)Rf_asReal(value);
}

int32_t int_field(SEXP list, const char *name) {
  return (int32_t)long_field(list, name);
}

const int32_t *labels_from_r(SEXP labels) {
  if (Rf_isNull(labels)) {
    return NULL;
  }
  pace clock = host_pace();
  int32_t *const copy = NEW(int32_t, Rf_length(labels));
  copy_labels(copy, INTEGER(labels), Rf_length(labels), -1, &clock);
  return copy;
}

SEXP labels_to_r(const int32_t *labels, int32_t n) {
  pace clock = host_pace();
  SEXP result = PROTECT(Rf_allocVector(INTSXP, n));
  copy_labels(INTEGER(result), labels, n, 1, &clock);
  UNPROTECT(1);
  return result;
}
