# Checks the shared library's undefined symbols against those that R bars: the
# list of the R that runs this, and what R 4.5 and 4.6 add to it.

barred <- c(
  getFromNamespace("nonAPI", "tools"),
  "ATTRIB", "SET_ATTRIB", "BODY", "CLOENV", "FORMALS", "DATAPTR", "ENCLOS",
  "EXTPTR_PTR", "FRAME", "HASHTAB", "IS_GROWABLE", "LEVELS", "NAMED", "OBJECT",
  "PRCODE", "PRENV", "PRVALUE", "SETLENGTH", "SETLEVELS", "SET_NAMED",
  "SET_OBJECT", "SET_TRUELENGTH", "SET_TYPEOF", "STRING_PTR", "TRUELENGTH",
  "VECTOR_PTR", "XTRUELENGTH", "REAL0", "COMPLEX0", "R_nchar",
  "R_NamespaceRegistry",
  "R_UnboundValue", "Rf_GetOption", "Rf_NonNullStringMatch", "Rf_StringBlank",
  "Rf_findVar", "Rf_findVarInFrame", "Rf_findVarInFrame3", "Rf_gsetVar",
  "Rf_isFrame", "Rf_isValidString", "Rf_setSVector",
  "abort", "exit", "_exit", "printf", "puts", "putchar", "sprintf", "stdout",
  "stderr", "rand", "random", "srand", "__assert_fail", "__sprintf_chk"
)
path <- system.file("libs", "derange.so", package = "derange", mustWork = TRUE)
lines <- system2("nm", c("-D --undefined-only", shQuote(path)), stdout = TRUE)
used <- sub("@.*", "", sub(".* ", "", lines))
stopifnot("unif_rand" %in% used)
found <- intersect(used, barred)
cat("Symbols:", length(used), "used; barred:", length(found), found, "\n")
quit(status = length(found) > 0L)
