# A `history` whose newest rows come first.

# `repeats = "oldest"` forgets the first rows, so they must be the oldest.
warn_backwards <- function(history) {
  tables <- Filter(is.data.frame, tables_in(history))
  timing <- lapply(tables, function(table) {
    kinds <- title_kinds(names(table))
    people <- titled_shape(plain_titles(names(table)))$place
    # Any other column may hold ids or teams, unless the titles show where
    # those are.
    is_titled <- !is.null(people) || all(c("team", "member") %in% kinds)
    timing <- kinds == "round" | (is_titled & !kinds %in% c("team", "member"))
    names(table)[timing & !seq_along(kinds) %in% people]
  })
  title <- Find(function(title) {
    keys <- lapply(tables, function(table) as_keys(as_column(table[[title]])))
    runs_backwards(unlist(keys))
  }, Reduce(intersect, timing))
  if (!is.null(title)) {
    warn(
      "Column ", quote_values(title), " of `history` runs backwards, but ",
      "`repeats = \"oldest\"` takes the first rows for the oldest. Put the ",
      "oldest rows first, or leave that column out if they are."
    )
  }
}

# Do these numbers or dates only fall, in every way that they can be read?
runs_backwards <- function(keys) {
  keys <- rle(as.vector(keys[!is.na(keys) & keys != ""]) %||% 0)$values
  readings <- list(keys)
  if (is.character(keys)) {
    if (!all(validUTF8(keys) & nchar(keys, "bytes") < 40L)) {
      return(FALSE)
    }
    text <- gsub("[-./]", "-", keys)
    orders <- if (all(grepl("^[0-9]{4}", text))) {
      "%Y-%m-%d"
    } else {
      c("%d-%m-%Y", "%m-%d-%Y")
    }
    readings <- c(
      lapply(orders, function(order) as.double(as.Date(text, order))),
      list(as_number(sub("^[^0-9]*", "", text)))
    )
  }
  readings <- Filter(Negate(anyNA), readings)
  falls <- function(x) any(diff(x) < 0) && all(diff(x) <= 0)
  length(readings) > 0L && all(vapply(readings, falls, NA))
}
