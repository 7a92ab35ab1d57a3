# Simulates small, awkward mixed designs, and records the highest log likelihood that lme4 finds.
# Usage: Rscript designs.R [COUNT [FIRST_SEED]]. Writes designs.csv.gz and designs.json.
suppressMessages(library(lme4))
arguments <- as.integer(commandArgs(TRUE))
count <- if (length(arguments) > 0) arguments[1] else 120
first <- if (length(arguments) > 1) arguments[2] else 1

structures <- c(
  intercept = "(1 | id)",
  slope = "(z | id)",
  slopes = "(z + w | id)",
  independent = "(z + w || id)",
  nested = "(1 | region) + (1 | village) + (1 | id)",
  crossed = "(1 | id) + (1 | t)",
  nestedSlopes = "(w | village) + (z | id)",
  crossedSlopes = "(z | id) + (w | t) + (1 | region)"
)

simulate <- function(seed) {
  set.seed(seed)
  units <- sample(c(6, 8, 12, 25, 40), 1)
  sizes <- pmin(9, c(9, 9, 8, 7, sample(c(1, 1, 2:9), units - 4, TRUE)))
  d <- do.call(rbind, lapply(seq_len(units), function(i) {
    data.frame(design = seed, id = i, t = sort(sample(9, sizes[i])))
  }))
  d$village <- (d$id + 1) %/% 2
  d$region <- (d$village + 1) %/% 2
  n <- nrow(d)
  effect <- function(group) sample(c(0, 0, 0.05, 0.3, 1, 5, 40), 1) * rnorm(max(group))[group]
  x <- rnorm(n) + rnorm(units)[d$id]
  w <- rnorm(n)
  shared <- effect(d$id)
  d$y <- x + shared + effect(d$village) + effect(d$region) + effect(d$t) + rnorm(n) +
    (d$t - 5) / 3 * (effect(d$id) + sample(c(0, 1), 1) * shared) + w * effect(d$id) / 3
  d$y <- signif(d$y * sample(c(1, 1e-4, 1e5), 1), 7)
  d$x <- round(x, 3) * sample(c(1, 1e6, 1e-6), 1)
  d$z <- d$t + sample(c(-5, 0, 1990), 1)
  d$w <- (round(w, 3) + sample(c(0, 0, 20), 1)) * sample(c(1, 1, 1e3, 1e-3), 1)
  d
}

best <- function(d, structure, reml) {
  max(vapply(c("nloptwrap", "bobyqa"), function(optimiser) {
    control <- lmerControl(
      optimiser, calc.derivs = FALSE, check.nobs.vs.nRE = "ignore", check.scaleX = "ignore"
    )
    formula <- as.formula(paste("y ~ x + z + w +", structure))
    tryCatch(
      as.numeric(logLik(suppressMessages(suppressWarnings(lmer(formula, d, reml, control))))),
      error = function(e) -Inf
    )
  }, 0))
}

seeds <- first - 1 + seq_len(count)
designs <- lapply(seeds, simulate)
figures <- do.call(rbind, Map(function(seed, d) {
  structure <- names(structures)[seed %% length(structures) + 1]
  reml <- seed %% 3 == 0
  data.frame(design = seed, structure, reml, loglik = best(d, structures[[structure]], reml))
}, seeds, designs))

write.csv(do.call(rbind, designs), gzfile("designs.csv.gz"), row.names = FALSE, quote = FALSE)
jsonlite::write_json(
  list(
    source = paste("lme4", packageVersion("lme4"), "on simulated data; see designs.R"),
    fits = figures[is.finite(figures$loglik), ]
  ),
  "designs.json", auto_unbox = TRUE, digits = NA, pretty = TRUE
)
