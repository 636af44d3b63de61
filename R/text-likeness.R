# Names that are not equal, but alike.

# For each key, the place of a person whom it only just misses, or NA.
near_match <- function(keys, people) {
  if (length(keys) == 0L) {
    return(integer())
  }
  place <- match(loosely(key_text(keys)), loosely(key_text(people)))
  if (may_be_number(keys) && may_be_number(people)) {
    by_number <- match(as_number(keys), as_number(people), incomparables = NA)
    place <- ifelse(is.na(place), by_number, place)
  }
  replace(place, is.na(keys), NA)
}

# A name that only just misses still shows what its column is for.
is_known <- function(keys, known) {
  found <- if (is.character(keys) == is.character(known)) {
    keys %in% known
  } else {
    logical(length(keys))
  }
  replace(found, !found, !is.na(near_match(keys[!found], known)))
}

# The pairs of a `key` and a `person`, as places, that are one edit apart. The
# `edit` is 1 for a letter that is doubled or two that are swapped, 3 for an
# edit of the last letter, and 2 for any other.
one_edit_apart <- function(keys, people) {
  found <- matrix(0L, 3L, 0L)
  if (is.character(keys) && is.character(people) && length(keys) > 0L) {
    found <- .Call(C_one_edit, loosely(keys), loosely(people))
  }
  pairs <- unique(data.frame(
    key = found[1L, ], person = found[2L, ], edit = found[3L, ]
  ))
  size <- edited_sizes(keys[pairs$key], people[pairs$person])
  # "Team A" and "Team B" are two names, and so are "Zed" and "Ed".
  pairs[size >= 3L - (pairs$edit == 1L), ]
}

# For each two texts, the letters in the shortest word that only one of them
# has.
edited_sizes <- function(a, b) {
  words <- function(text) {
    strsplit(as.character(text), "[^\\p{L}]+", perl = TRUE)
  }
  as.integer(unlist(Map(function(a, b) {
    if (length(a) != length(b)) {
      return(0L)
    }
    differ <- loosely(a) != loosely(b)
    min(nchar(c(a[differ], b[differ])), 99L)
  }, words(a), words(b))))
}

# The distinct `keys`, which match nobody. A message has room for only eight, so
# among more, those come first that are least likely to have left: a known name
# with a note after it, one with a slip in it, and then the rarest and latest.
doubtful_first <- function(keys, known) {
  distinct <- unique(keys)
  if (length(distinct) <= 8L) {
    return(distinct)
  }
  alike <- one_edit_apart(distinct, known)
  alike <- alike[order(alike$edit), ]
  edit <- alike$edit[match(seq_along(distinct), alike$key)]
  bare <- sub(" - .*|[(\\[*?,:].*", "", key_text(distinct), perl = TRUE)
  count <- tabulate(match(keys, distinct))
  distinct[order(!is_known(bare, known), edit, count, -seq_along(distinct))]
}
