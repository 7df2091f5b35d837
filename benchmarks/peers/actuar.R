# Bühlmann-Straub and two-level credibility, from the table that cm() wants: a row a unit, a column a period.

suppressMessages(library(actuar))
package <- "actuar"

fit <- function(table, request) {
  model <- do.call(cm, list(
    as.formula(request$formula), quote(table),
    ratios = grep("^ratio", names(table)), weights = grep("^weight", names(table)), method = request$method
  ))
  list(model = model, premiums = predict(model))
}

answers <- function(fitted, table, request) {
  premiums <- fitted$premiums
  list(
    collective = fitted$model$means[[1]],
    variances = unname(fitted$model$unbiased),  # between groups if there are any, between units, within
    premiums = unname(if (is.list(premiums)) premiums[[length(premiums)]] else premiums)
  )
}
