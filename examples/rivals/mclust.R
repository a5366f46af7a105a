# A normal mixture for the subjects' mean readings, chosen by BIC, with the
# error's variance taken out of each component.
suppressPackageStartupMessages(library(mclust))

# A component keeps at least this share of its variance, or it would be a spike.
least_share <- 0.5

fit <- function(w, y, x, seed) {
  means <- vapply(w, mean, 0)
  within <- sum((unlist(w) - rep(means, lengths(w)))^2) / sum(lengths(w) - 1)
  mixture <- Mclust(means, verbose = FALSE)$parameters
  seen <- mixture$variance$sigmasq
  spread <- sqrt(pmax(seen - within * mean(1 / lengths(w)), least_share * seen))
  component <- function(p, mean, sd) p * dnorm(x, mean, sd)
  rowSums(mapply(component, mixture$pro, mixture$mean, spread))
}
