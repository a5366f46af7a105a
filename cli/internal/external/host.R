# Answers simstudy's requests for a file that defines fit(w, y, x, seed).
# It needs base R alone, and keeps its names out of the file's way.
local(envir = new.env(parent = baseenv()), { # nolint: cyclocomp_linter.
  usual <- c("w", "y", "x", "seed")

  # Returns the value of an expression, and what it printed.
  captured <- function(expression) {
    printed <- rawConnection(raw(), "w")
    sink(printed)
    on.exit({
      while (sink.number() > 0) sink()
      close(printed)
    })
    list(value = expression, printed = rawToChar(rawConnectionValue(printed)))
  }

  load_fit <- function(script) {
    lines <- readLines(script, warn = FALSE, encoding = "UTF-8")
    lines <- sub("^\xef\xbb\xbf", "", lines, useBytes = TRUE)
    foreign <- !validUTF8(lines)
    lines[foreign] <- iconv(lines[foreign], "latin1", "UTF-8")
    code <- parse(text = lines, srcfile = basename(script))
    if (!"fit" %in% all.names(code) && any(grepl("stdin", lines))) {
      stop("it reads requests itself, so give 'Rscript ", basename(script), "'")
    }
    cat(captured(eval(code, globalenv()))$printed, file = stderr())
    fit <- get0("fit", globalenv(), mode = "function", inherits = FALSE)
    arguments <- if (!is.null(fit)) names(formals(fit))
    if (length(arguments) < 4 && !"..." %in% arguments) {
      stop(basename(script), " must define fit <- function(w, y, x, seed)")
    }
    fit
  }

  # Reads what follows the brace. The layout is described in binary.go.
  read_request <- function(input) {
    header <- strsplit(readBin(input, "character"), " ", fixed = TRUE)[[1]]
    types <- header[c(FALSE, TRUE)]
    counts <- readBin(input, "integer", length(types), endian = "little")
    vectors <- lapply(counts, function(count) {
      if (count > 0) readBin(input, "double", count, endian = "little")
    })
    names(vectors) <- header[c(TRUE, FALSE)]
    subject <- structure(
      rep.int(seq_along(vectors$sizes), vectors$sizes),
      levels = as.character(seq_along(vectors$sizes)), class = "factor"
    )
    as_type <- function(values, type) {
      if (endsWith(type, "int")) values <- as.integer(values)
      if (endsWith(type, "bool")) values <- as.logical(values)
      if (!startsWith(type, "[][]")) return(values)
      unname(split.default(values, subject))
    }
    Map(as_type, vectors[-1], types[-1])
  }

  json_text <- function(text) {
    text <- gsub("[\001-\037]", " ", enc2utf8(text), useBytes = TRUE)
    text <- gsub('(["\\\\])', "\\\\\\1", text, useBytes = TRUE)
    paste0('"', paste(text, collapse = " "), '"')
  }

  hex_pairs <- matrix(charToRaw(paste(as.raw(0:255), collapse = "")), 2)

  json_numbers <- function(name, values) {
    if (!is.numeric(values) && !(is.logical(values) && anyNA(values))) {
      stop("fit gave ", class(values)[1], " as its ", name, ", not numbers")
    }
    bytes <- writeBin(as.numeric(values), raw(), endian = "little")
    hex <- rawToChar(hex_pairs[, as.integer(bytes) + 1L])
    paste0('"', name, '":"bytes:', hex, '"')
  }

  json_result <- function(result) {
    if (!is.list(result)) result <- list(estimate = result)
    if (is.null(result[["estimate"]])) {
      stop("fit must return numbers, or a list with the element estimate")
    }
    result <- Filter(Negate(is.null), as.list(result))
    known <- intersect(c("estimate", "bandwidth", "low", "high"), names(result))
    unlist(Map(json_numbers, known, result[known]))
  }

  answer <- function(fit, request) {
    used <- intersect(setdiff(names(request), usual), names(formals(fit)))
    arguments <- sapply(c(usual, used), as.name)
    if (!all(usual %in% names(formals(fit)))) names(arguments)[1:4] <- ""
    call <- as.call(c(quote(fit), arguments))
    set.seed(request$seed)
    result <- captured(eval(call, c(request, fit = fit)))
    if (nzchar(trimws(result$printed))) {
      cat(result$printed, file = stderr())
      return(paste0('"printed":', json_text(strtrim(result$printed, 500))))
    }
    used <- paste(sprintf('"%s"', used), collapse = ",")
    c(json_result(result$value), paste0('"used":[', used, "]"))
  }

  show_calls <- function(condition) {
    calls <- vapply(sys.calls(), function(call) deparse(call[[1]])[1], "")
    calls <- calls[cumsum(calls == "fit") > 0]
    calls <- calls[cumsum(calls %in% c("stop", ".handleSimpleError")) == 0]
    if (length(calls) > 0) message("Calls: ", paste(calls, collapse = " -> "))
  }

  failure <- function(condition) {
    paste0('"error":', json_text(conditionMessage(condition)))
  }

  options(warn = 1)
  setwd(Sys.getenv("SIMSTUDY_FOLDER"))
  fit <- tryCatch(load_fit(Sys.getenv("SIMSTUDY_SCRIPT")), error = function(e) {
    message(conditionMessage(e))
    quit(status = 1)
  })
  input <- file("stdin", "rb")
  while (length(readBin(input, "raw")) > 0) {
    request <- read_request(input)
    fields <- tryCatch(
      withCallingHandlers(answer(fit, request), error = show_calls),
      error = failure
    )
    writeLines(paste0("{", paste(fields, collapse = ","), "}"), useBytes = TRUE)
    flush(stdout())
  }
})
