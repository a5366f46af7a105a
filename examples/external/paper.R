# The estimator of Delaigle, Hall and Meister (2008), summed directly, with the
# choices that docs/methods.md describes. It gives the ISEs of "unknown".

# Returns phi, the error's characteristic function by (2.3) and then the tail of
# Section 4.1, with the frequency at which the tail takes over.
error_law <- function(w) {
  d <- unlist(lapply(w[lengths(w) > 1], dist))
  m2 <- mean(d^2) / 2
  excess <- (mean(d^4) - 6 * m2^2) / (6 * m2^2) - 1
  b <- if (excess > 0) 1 / excess else 1
  square <- function(t) colMeans(cos(outer(d, t)))
  least <- 0.1 / sqrt(length(d))
  step <- 0.05 / sqrt(m2)
  end <- step
  while (square(end) > least && square(end) < square(end - step)) {
    end <- end + step
  }
  cut <- optimize(square, end - c(2 * step, 0), tol = 1e-6 * step)$minimum
  if (square(cut) < least) {
    above <- function(t) square(t) - least
    cut <- uniroot(above, c(0, cut), tol = 1e-6 * step)$root
  }
  tail <- function(t) (1 + m2 / (2 * b) * t^2)^-b
  phi <- function(t) ifelse(t < cut, sqrt(abs(square(t))), tail(t))
  list(phi = phi, cut = cut, variance = m2)
}

# Returns frequencies up to top, weights for (1 / pi) times an integral over
# them, and each subject's sum of exp(itW). They are three-point Gauss rules,
# fine enough to reach x, which close in on the cut, where phi dips.
transform <- function(w, law, top, x) {
  readings <- unlist(w)
  reach <- max(max(x) - min(readings), max(readings) - min(x))
  near <- law$cut * (1 - c(2^-(3:9), 0))
  edges <- sort(c(seq(0, top, length.out = top * reach / 2 + 2), near))
  edges <- edges[edges <= top]
  half <- diff(edges) / 2
  t <- c(outer(half, sqrt(0.6) * -1:1) + edges[-1] - half)
  angles <- outer(readings, t)
  subject <- rep(seq_along(w), lengths(w))
  list(
    t = t, weight = c(outer(half, c(5, 8, 5) / 9)) / pi, phi = law$phi(t),
    sums = rowsum(cos(angles), subject) + 1i * rowsum(sin(angles), subject)
  )
}

# The transform of the deconvolution kernel, whose second moment is 6.
kernel <- function(f, h) pmax(1 - (h * f$t)^2, 0)^3 / f$phi

# The two-stage plug-in bandwidth of Delaigle and Gijbels.
plug_in <- function(readings, law, f) {
  m <- length(readings)
  spread <- sqrt(var(readings) - law$variance)
  noise <- function(r, h) f$weight * (f$t^r * kernel(f, h))^2 / m
  range <- c(1 / max(f$t), 2 * sd(readings))
  theta <- 105 / (32 * sqrt(pi) * spread^9)
  for (r in 3:2) {
    balance <- function(h) 6 * h^2 * theta - sum(noise(r, h))
    h <- uniroot(balance, range, tol = 1e-6 * spread)$root
    theta <- sum(noise(r, h) * Mod(colSums(f$sums))^2 / m)
  }
  mise <- function(h) 9 * h^4 * theta + sum(noise(0, h))
  optimize(mise, range, tol = 1e-6 * spread)$minimum
}

# Criterion (4.1), scanned twice.
cross_validate <- function(y, f, low, high) {
  sums <- f$sums
  with_all <- Re(t(t(sums) * Conj(colSums(sums))))
  with_y <- Re(t(t(sums) * Conj(colSums(y * sums))))
  criterion <- function(h) {
    weight <- f$weight * kernel(f, h)^2
    total <- with_all %*% weight
    own <- Mod(sums)^2 %*% weight
    sum(((y * total - with_y %*% weight) / (total - own))^2)
  }
  for (count in c(16, 7)) {
    h <- exp(seq(log(low), log(high), length.out = count))
    best <- which.min(vapply(h, criterion, 0))
    low <- h[max(best - 1, 1)]
    high <- h[min(best + 1, count)]
  }
  h[best]
}

fit <- function(w, y, x, seed) {
  readings <- unlist(w)
  law <- error_law(w)
  # The frequencies reach the inverse of any bandwidth that is tried.
  top <- 25 * (length(readings) / 500)^0.2 / sd(readings)
  f <- transform(w, law, if (is.null(y)) top else 2 * top, readings)
  h <- plug_in(readings, law, f)
  if (!is.null(y)) {
    h <- cross_validate(y, f, 0.4 * h, max(sd(readings) / 2, 2 * h))
  }
  f <- transform(w, law, 1 / h, x)
  smooth <- function(values) {
    terms <- f$weight * kernel(f, h) * colSums(values * f$sums)
    size <- Mod(terms)
    phase <- Arg(terms)
    vapply(x, function(at) sum(size * cos(phase - at * f$t)), 0)
  }
  if (is.null(y)) {
    return(list(estimate = smooth(1) / length(readings), bandwidth = h))
  }
  list(estimate = smooth(y) / smooth(1), bandwidth = h)
}
