# Two kinds of figure: a curve, and rows of intervals.

# Opens a plot. The caller's arguments replace the defaults.
open_plot <- function(defaults, ...) {
  arguments <- utils::modifyList(c(defaults, type = "n"), list(...))
  do.call(graphics::plot, c(list(NA), arguments))
}

plot.simstudy_fit <- function(x, ...) {
  curve <- x$curve
  label <- if (is.null(x$response)) "density" else toString(x$response)
  open_plot(list(
    xlim = range(curve$x), ylim = range(curve[-1]),
    xlab = "true value", ylab = label
  ), ...)
  if (!is.null(curve$low)) {
    around <- c(curve$x, rev(curve$x))
    band <- c(curve$low, rev(curve$high))
    graphics::polygon(around, band, col = "grey85", border = NA)
  }
  graphics::lines(curve$x, curve$estimate, lwd = 2)
  invisible(x)
}

# Those that share a name share a row. Each group has its own colour.
draw_intervals <- function(name, middle, low, high, group, defaults, ...) {
  names <- unique(name)
  row <- match(name, names)
  place <- unsplit(lapply(split(row, row), seq_along), row)
  height <- row + 0.8 * ((place - 0.5) / tabulate(row)[row] - 0.5)
  groups <- unique(group)
  colours <- grDevices::palette.colors(length(groups) + 1, recycle = TRUE)[-1]
  symbols <- rep_len(c(16, 15, 17, 18, 1, 0, 2), length(groups))
  kind <- match(group, groups)
  left <- max(graphics::strwidth(names, "inches", cex = 0.75)) + 0.3
  before <- graphics::par(mai = c(0.9, left, 0.6, 0.3))
  on.exit(graphics::par(before))
  drawn <- c(middle, low, high, defaults$reference)
  drawn <- drawn[is.finite(drawn) & drawn > 0]
  open_plot(list(
    xlim = if (length(drawn) > 0) range(drawn) else 1:2, xlab = defaults$label,
    ylim = c(length(names) + 0.5, 0.5), ylab = "", yaxt = "n", yaxs = "i",
    log = defaults$log
  ), ...)
  graphics::mtext(names, 2, 0.5, at = seq_along(names), las = 1, cex = 0.75)
  graphics::abline(h = seq_along(names)[-1] - 0.5, col = "grey92")
  graphics::abline(v = defaults$reference, col = "grey50")
  graphics::segments(low, height, high, height, col = colours[kind])
  graphics::points(middle, height, col = colours[kind], pch = symbols[kind])
  graphics::legend("bottom", groups,
    col = colours, pch = symbols, horiz = TRUE, bty = "n", inset = 1, xpd = NA
  )
}

plot.simstudy_run <- function(x, ...) {
  s <- x$summary
  style <- list(label = "ISE: median and quartiles", log = "x")
  draw_intervals(s$cell, s$median, s$q1, s$q3, s$estimator, style, ...)
  invisible(x)
}

plot.simstudy_design <- function(x, ...) {
  p <- x$plans
  names <- sprintf("repeats %s, n = %.0f", p$repeats, p$n)
  low <- p$value - 1.96 * p$value_se
  high <- p$value + 1.96 * p$value_se
  measure <- if (all(is.na(p$bias))) "median" else "RMSE of"
  style <- list(label = paste(measure, p$score[1]), log = "")
  draw_intervals(names, p$value, low, high, p$verdict, style, ...)
  invisible(x)
}

plot.simstudy_check <- function(x, ...) {
  r <- x$comparisons
  # A comparison may fail without a ratio, so its name has the verdict too.
  names <- sprintf("%s, %s, %s: %s", r$cell, r$estimator, r$score, r$verdict)
  style <- list(label = "new over baseline", log = "", reference = 1)
  draw_intervals(names, r$ratio, r$low, r$high, r$verdict, style, ...)
  invisible(x)
}
