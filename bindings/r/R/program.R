# Finding the program, and running it.

find_program <- function() {
  named <- Sys.getenv("SIMSTUDY_BIN")
  path <- if (nzchar(named)) path.expand(named) else "simstudy"
  if (!nzchar(named) || basename(path) == path) path <- Sys.which(path)
  if (!utils::file_test("-f", path)) {
    stop(
      "there is no program simstudy ",
      if (nzchar(named)) paste("at", named) else "on the PATH",
      ". Build it with 'make simstudy' in a clone of simstudy, which needs ",
      "Go, or unpack a release's archive. Then put it on the PATH, or give ",
      "its path to Sys.setenv(SIMSTUDY_BIN = ).",
      call. = FALSE
    )
  }
  unname(path)
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "simstudy_warning"))
}

# Runs a command with no shell, raises its warnings and returns what it printed.
call_program <- function(...) {
  program <- find_program()
  arguments <- c(...)
  failure <- paste0(basename(program), ": ")
  cautions <- error <- character()
  sort_line <- function(line, process) {
    if (startsWith(line, "warning: ")) {
      cautions <<- c(cautions, sub("warning: ", "", line, fixed = TRUE))
    } else if (length(error) > 0 || startsWith(line, failure)) {
      error <<- c(error, sub(failure, "", line, fixed = TRUE))
    } else if (!startsWith(line, "The report is ")) {
      message(line)
    }
  }
  rscript <- Sys.getenv("SIMSTUDY_RSCRIPT", file.path(R.home("bin"), "Rscript"))
  done <- processx::run(program, arguments,
    error_on_status = FALSE, stderr_line_callback = sort_line,
    env = c("current", SIMSTUDY_RSCRIPT = rscript), encoding = "UTF-8",
    cleanup_tree = TRUE
  )
  for (caution in cautions) warn(caution)
  if (!done$status %in% c(0, if (arguments[1] == "check") 1)) {
    if (length(error) == 0) error <- paste(program, "ended with", done$status)
    error <- paste(error, collapse = "\n")
    stop(errorCondition(error, class = "simstudy_error"))
  }
  strsplit(done$stdout, "\n", fixed = TRUE)[[1]]
}
