# Sheets that were laid out for the eye: with a title, with no header, or with
# ditto marks. The arguments and results are those of misread-tables.R.

# A title leaves the later columns without names, and pushes the header down to
# the first row with several entries. If the title's line has no commas,
# read.csv() takes the first column for row names.
cause_in_title <- function(reading) {
  given <- reading$given
  titles <- colnames(given)
  if (!is.data.frame(given) || !all(is_made_up(titles[-1L]))) {
    return(NULL)
  }
  top <- seq_len(min(nrow(given), 6L))
  columns <- c(list(element_names(given)), lapply(given, as_column))
  entries <- paste(unlist(lapply(columns, function(x) as_keys(x[top]))))
  row <- rep_len(top, length(entries))
  filled <- validUTF8(entries) & !entries %in% c("NA", "")
  k <- match(TRUE, tabulate(row[filled]) > 1L)
  header <- entries[filled & row %in% k]
  # Under "V1" or "X1", an entry such as "Team 1" is a label.
  exact <- plain_titles(header) %in% c(unlist(title_words), name_titles)
  likely <- is_likely_title(header) & !any(grepl("^[VX][0-9]", titles))
  if (any(exact | likely) && !any(is_known(header, reading$known))) {
    c(
      "Row ", k, " of `", reading$arg, "` has ",
      list_words(quote_values(header)), ", which look like column names, but ",
      "were read as entries.", advice_on_skip(titles, k)
    )
  }
}

# read.csv() takes the first row of a file for its column names.
cause_in_pair_titles <- function(table, reading) {
  titles <- if (length(table$seen$title) == 2L && !table$mutual) table$titles
  if (is.null(titles) || identical(titles, c("X1", "X2")) ||
    any(!validUTF8(titles), role_of(table$plain) != "")) {
    return(NULL)
  }
  spelt <- function(text) loosely(gsub(".", "", as_entry(text), fixed = TRUE))
  first_row <- vapply(table$columns, function(keys) key_text(keys[1L]), "")
  known <- if (is.null(reading$known)) {
    grepl("^X[0-9]+$", titles)
  } else {
    spelt(titles) %in% spelt(key_text(reading$known))
  }
  if (all(known) && !identical(spelt(titles), spelt(first_row))) {
    c(
      "The column names of `", reading$arg, "`, ",
      list_words(quote_values(titles)), ", look like a pair, which was not ",
      "used. If the file has no header, read it with `header = FALSE`. If it ",
      "has, call them `from` and `to`."
    )
  }
}

advice_on_ditto <- function(rows) {
  c(" has ditto marks in ", name_rows(rows), ". Write out what they stand for.")
}

# The first few hundred rows show whether a sheet uses them.
cause_in_dittos <- function(given, columns, arg) {
  for (k in columns) {
    column <- column_of(given, k)
    if ((is.character(column) || is.factor(column)) &&
      any(is_ditto(column[seq_len(min(length(column), 500L))]))) {
      rows <- which(is_ditto(column))
      return(c(name_column(given, k, arg), advice_on_ditto(rows)))
    }
  }
}
