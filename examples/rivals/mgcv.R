# A penalised spline on each subject's mean reading, which ignores the error.
fit <- function(w, y, x, seed) {
  data <- data.frame(y = y, level = vapply(w, mean, 0))
  family <- if (all(y %in% 0:1)) binomial() else gaussian()
  model <- mgcv::gam(y ~ s(level, k = 20), family, data, method = "REML")
  predict(model, data.frame(level = x), type = "response")
}
