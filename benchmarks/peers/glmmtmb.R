# Tomberlin's Models II and III as Poisson mixed models. REML integrates the main effects out under flat
# priors, by Laplace's approximation, as the paper does.

suppressMessages(library(glmmTMB))
package <- "glmmTMB"

fit <- function(table, request) {
  control <- glmmTMBControl(parallel = request$threads)
  glmmTMB(as.formula(request$formula), table, family = poisson, REML = request$reml, control = control)
}

answers <- function(model, table, request) {
  stopifnot(model$fit$convergence == 0)
  # The modes are read from the fit itself: predict() would build the whole model again.
  modes <- split(model$fit$parfull, names(model$fit$parfull))
  log_rates <- getME(model, "X") %*% modes$beta + getME(model, "Z") %*% modes$b
  list(
    variances = lapply(VarCorr(model)$cond, as.numeric),
    log_likelihood = -model$fit$objective,
    rates = exp(as.numeric(log_rates))
  )
}
