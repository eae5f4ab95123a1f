# The BLP by constrOptim, vectorised and with analytic gradients. Arguments: a file of doubles that
# holds the rows (m1, s1, ..., y), and k. Prints the seconds of computing and the mean log score.
arguments <- commandArgs(trailingOnly = TRUE)
k <- as.integer(arguments[2])
values <- readBin(arguments[1], "double", file.size(arguments[1]) / 8)
table <- matrix(values, ncol = 2 * k + 1, byrow = TRUE)
options(matprod = "blas")

started <- proc.time()[["elapsed"]]
stddevs <- table[, seq(2, 2 * k, 2)]
z <- (table[, 2 * k + 1] - table[, seq(1, 2 * k, 2)]) / stddevs
densities <- dnorm(z) / stddevs
cdfs <- pnorm(z)

# The last weight is 1 less the others. The loss and the gradient share their sums.
kept <- NULL
sums_at <- function(x) {
  if (!identical(kept$x, x)) {
    weights <- c(x[1:(k - 1)], 1 - sum(x[1:(k - 1)]))
    below <- drop(cdfs %*% weights)
    kept <<- list(x = x, density = drop(densities %*% weights), below = below,
                  logs = c(mean(log(below)), mean(log1p(-below))))
  }
  kept
}

loss <- function(x) {
  sums <- sums_at(x)
  shapes <- x[k + 0:1]
  lbeta(shapes[1], shapes[2]) - mean(log(sums$density)) - sum((shapes - 1) * sums$logs)
}

gradient <- function(x) {
  sums <- sums_at(x)
  shapes <- x[k + 0:1]
  pull <- (shapes[1] - 1) / sums$below - (shapes[2] - 1) / (1 - sums$below)
  by_weight <- (crossprod(densities, 1 / sums$density) + crossprod(cdfs, pull)) / nrow(table)
  -c(by_weight[-k] - by_weight[k], sums$logs - digamma(shapes) + digamma(sum(shapes)))
}

fit <- constrOptim(c(rep(1 / k, k - 1), 1, 1), loss, gradient,
                   ui = rbind(diag(k + 1), c(rep(-1, k - 1), 0, 0)), ci = c(rep(0, k + 1), -1),
                   control = list(reltol = 1e-10))
cat(sprintf("%.3f %.12f\n", proc.time()[["elapsed"]] - started, -fit$value))
