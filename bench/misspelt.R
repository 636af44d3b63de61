# How often a clean `history` gets a warning, and how often the message on what
# was read lists a real misspelling. Each history is one year or three, of
# assignments, pairs or teams. In each year one person leaves, or a fifth of
# them do, and as many join.

source("bench/timing.R")

first <- scan("tests/testthat/first-names.txt", "", quiet = TRUE)
kinds <- list(
  "First names" = first,
  "E-mail addresses" = paste0(tolower(first), "@example.org")
)

shapes <- list(
  function(x) data.frame(from = x, to = c(x[-1L], x[1L])),
  function(x) data.frame(first = x[c(TRUE, FALSE)], second = x[c(FALSE, TRUE)]),
  function(x) data.frame(team = seq_len(length(x) / 4), member = x)
)

# A doubled letter, or two that are swapped.
misspell <- function(name) {
  slips <- c(
    sub("^(..)(.)", "\\1\\2\\2", name), sub("^(.)(.)(.)", "\\1\\3\\2", name)
  )
  sample(slips[slips != name], 1L)
}

# With a `typo`, whether it is listed. Without, whether there is a warning.
is_told <- function(names, n, typo) {
  years <- sample(c(1, 3), 1L)
  changes <- sample(c(1, n / 5), 1L)
  pool <- sample(names[nchar(names) > 2L], n + years * changes)
  past <- lapply(seq_len(years) - 1, function(year) pool[year * changes + 1:n])
  slip <- misspell(past[[years]][n])
  if (typo) {
    past[[years]][n] <- slip
  }
  past <- lapply(lapply(past, sample), shapes[[sample(3L, 1L)]])
  said <- tryCatch(
    draw_assignments(pool[years * changes + 1:n], history = past),
    derange_warning = identity, derange_reading = identity
  )
  if (typo) {
    grepl(dQuote(slip, FALSE), conditionMessage(said), fixed = TRUE)
  } else {
    inherits(said, "warning")
  }
}

set.seed(1)
print_header("Roster", "Warnings in 2,000, %", "Slips listed in 500, %")
for (kind in names(kinds)) {
  for (n in c(20, 100)) {
    rate <- function(times, typo) {
      100 * mean(replicate(times, is_told(kinds[[kind]], n, typo)))
    }
    print_row(
      paste0(kind, ", ", n, " people"), figure(rate(2000, FALSE)),
      figure(rate(500, TRUE))
    )
  }
}
