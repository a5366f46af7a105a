# Regression calibration: each subject's mean reading is shrunk to the best
# linear predictor of its true value, and a penalised spline is fitted on that.
fit <- function(w, y, x, seed) {
  means <- vapply(w, mean, 0)
  within <- sum((unlist(w) - rep(means, lengths(w)))^2) / sum(lengths(w) - 1)
  noise <- within / lengths(w)
  signal <- var(means) - mean(noise)
  shrunk <- mean(means) + signal / (signal + noise) * (means - mean(means))
  data <- data.frame(y = y, level = shrunk)
  family <- if (all(y %in% 0:1)) binomial() else gaussian()
  model <- mgcv::gam(y ~ s(level, k = 20), family, data, method = "REML")
  predict(model, data.frame(level = x), type = "response")
}
