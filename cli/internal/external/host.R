# Answers simstudy's requests for a file that defines fit(w, y, x, seed).
# It needs base R alone, and keeps its names out of the file's way.
local(envir = new.env(parent = baseenv()), { # nolint: cyclocomp_linter.
  usual <- c("w", "y", "x", "seed")
  further <- c("weights", "visits", "censored")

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
    counts <- readBin(input, "integer", 8, endian = "little")
    request <- lapply(counts, function(count) {
      if (count > 0) readBin(input, "double", count, endian = "little")
    })
    names(request) <- c("sizes", usual, further)
    subject <- structure(
      rep.int(seq_along(request$sizes), request$sizes),
      levels = as.character(seq_along(request$sizes)), class = "factor"
    )
    by_subject <- function(values) {
      if (length(values) > 0) unname(split.default(values, subject))
    }
    list(
      w = by_subject(request$w), y = request$y, x = request$x,
      seed = as.integer(request$seed), weights = request$weights,
      visits = by_subject(as.integer(request$visits)),
      censored = by_subject(as.logical(request$censored))
    )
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
    used <- further[lengths(request[further]) > 0]
    used <- used[used %in% names(formals(fit))]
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
