# Sheets that were laid out for the eye: with a title, with no header, or with
# ditto marks. The arguments and results are those of misread-tables.R.

# A title pushes the header down to the first row with several entries. If the
# title's line has no commas, read.csv() takes the first column for row names.
cause_in_title <- function(reading) {
  given <- if (is.data.frame(reading$given)) reading$given else data.frame()
  top <- seq_len(min(nrow(given), 6L))
  columns <- c(list(element_names(given)), lapply(given, as_column))
  entries <- paste(unlist(lapply(columns, function(x) as_keys(x[top]))))
  row <- rep_len(top, length(entries))
  filled <- validUTF8(entries) & !entries %in% c("NA", "")
  k <- match(TRUE, tabulate(row[filled]) > 1L)
  header <- entries[filled & row %in% k]
  titles <- names(given)
  if (!any(is_known(header, reading$known)) && is_header(header, titles)) {
    c(
      "Row ", k, " of `", reading$arg, "` has ",
      list_words(quote_values(header)), ", which look like column names, but ",
      "were read as entries.", advice_on_skip(titles, k)
    )
  }
}

# A title usually leaves the later columns without names. Under any others, such
# as "V2", entries like "Team 1" may be labels, so it takes a plain word too.
is_header <- function(entries, titles) {
  likely <- is_likely_title(entries)
  plain <- any(plain_titles(entries) %in% c(unlist(title_words), name_titles))
  unnamed <- all(is_made_up(titles[-1L]), !grepl("^[VX][0-9]", titles))
  if (unnamed) any(likely, plain) else plain && all(likely)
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

# Column k of the user's table; or unless there is one such k, the whole table.
name_column <- function(given, k, arg) {
  column <- if (length(k) == 1L) c("Column ", column_labels(given, k), " of ")
  c(column, "`", arg, "`")
}
