#include "call/values.h"

#include <string.h>

#include "base/host.h"
#include "base/labels.h"

SEXP field(SEXP list, const char *name) {
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  const R_xlen_t length = TYPEOF(list) == VECSXP ? Rf_xlength(names) : 0;
  const SEXP *const titles = length > 0 ? STRING_PTR_RO(names) : NULL;
  for (R_xlen_t i = 0; i < length; i++) {
    const char *const title = CHAR(titles[i]);
    if (title[0] == name[0] && strcmp(title, name) == 0) {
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

/* Numbers from `least` to `most`, less `least`. */
static const int32_t *numbers_from_r(SEXP labels, int32_t n, int32_t least,
                                     int32_t most) {
  bool valid = Rf_xlength(labels) == n && (n == 0 || Rf_isNumeric(labels));
  int32_t *const copy = NEW(int32_t, valid ? n : 0);
  if (valid && n > 0) {
    const int32_t *const given =
        INTEGER(PROTECT(Rf_coerceVector(labels, INTSXP)));
    pace clock = host_pace();
    for (int32_t i = 0; valid && i < n; i++) {
      valid = given[i] >= least && given[i] <= most;
      copy[i] = valid ? given[i] - least : 0;
      tick_at(&clock, i);
    }
    UNPROTECT(1);
  }
  if (!valid) {
    call_r("stop_unreadable", R_NilValue);
  }
  return copy;
}

const int32_t *labels_from_r(SEXP labels, int32_t n, int32_t most) {
  return numbers_from_r(labels, n, 1, most);
}

const int32_t *counts_from_r(SEXP counts, int32_t n) {
  return numbers_from_r(counts, n, 0, INT32_MAX);
}

SEXP labels_to_r(const int32_t *labels, int32_t n) {
  pace clock = host_pace();
  SEXP result = PROTECT(Rf_allocVector(INTSXP, n));
  copy_labels(INTEGER(result), labels, n, 1, &clock);
  UNPROTECT(1);
  return result;
}

SEXP call_r(const char *function, SEXP arguments) {
  PROTECT(arguments);
  SEXP callee = PROTECT(Rf_lang3(R_TripleColonSymbol, Rf_install("derange"),
                                 Rf_install(function)));
  SEXP result = Rf_eval(PROTECT(Rf_lcons(callee, arguments)), R_BaseEnv);
  UNPROTECT(3);
  return result;
}

void show_progress(double share) {
  call_r("show_progress", Rf_list1(PROTECT(Rf_ScalarReal(share))));
  UNPROTECT(1);
}

static void poll_and_show(void *owner) {
  (void)owner;
  R_CheckUserInterrupt();
  show_progress(0);
}

pace waiting_pace(void) {
  pace clock = host_pace();
  clock.poll = poll_and_show;
  return clock;
}
