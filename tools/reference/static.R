# Simulates an awkward panel and records what lm, sandwich, plm and lme4 make of it.
# Run from library/src/test/resources/reference. It writes awkward.csv and awkward-r.json.
suppressMessages({library(plm); library(sandwich); library(jsonlite); library(lme4)})
set.seed(1)
n <- 60
d <- expand.grid(year = c(2001:2005, 2007:2009), id = 1:n)[, 2:1]
u <- rnorm(n)[d$id]
noise <- function() rnorm(nrow(d))
d$region <- paste0("r", sample(12, n, TRUE))[d$id]
d$firm <- (d$id %/% 31) * 10 + sample(7, nrow(d), TRUE) # two sets that no unit connects
d$kind <- sample(c("a", "b", "c"), nrow(d), TRUE)
d$w <- round(runif(nrow(d), 0.2, 3), 2)
d$z1 <- noise() + rnorm(n)[d$id]
d$z2 <- noise() + rnorm(n)[d$id]
e <- noise() * (1 + abs(d$z1) / 2)
d$x1 <- d$z1 + d$z2 + 0.3 * e + 0.3 * u + noise()
d$x2 <- noise() + rnorm(n)[d$id] + (d$year - 2005) / 4
d$f <- rnorm(n)[d$id] + 0.3 * u + ave(d$x2, d$id)
d$y <- 1 + d$x1 - d$x2 + d$f + 2 * u + sin(d$year) + d$firm %% 3 + e
d <- d[runif(nrow(d)) < 0.8 & (d$id > 3 | d$year == 2003), ]
for (v in c("y", "x1", "x2")) d[sample(nrow(d), 8), v] <- NA
for (v in c("y", "x1", "x2", "z1", "z2", "f")) d[[v]] <- round(d[[v]], 3)
write.csv(d[sample(nrow(d)), ], "awkward.csv", row.names = FALSE, na = "", quote = FALSE)

key <- function(t) paste(d$id, t)
for (v in c("y", "x1", "x2")) d[[paste0("d", v)]] <- d[[v]] - d[[v]][match(key(d$year - 1), key(d$year))]
s <- d[complete.cases(d[c("y", "x1", "x2")]), ]
p <- pdata.frame(s, c("id", "year"))
N <- nrow(s)

cases <- list()
# `fit` and `V` are recorded as they are typed.
case <- function(id, fit, V = vcov(m), stats = list(), terms = c("x1", "x2"), rtol = 1e-8) {
  m <- fit
  command <- paste0("m <- ", deparse1(substitute(fit)), if (!missing(V)) paste0("; ", deparse1(substitute(V))))
  at <- list2env(list(m = m), parent = globalenv())
  b <- if (inherits(m, "merMod")) fixef(m) else coef(m)
  se <- sqrt(diag(as.matrix(if (missing(V)) vcov(m) else eval(substitute(V), at))))
  named <- function(x) setNames(as.list(x[terms]), sub("^d", "", sub("(Intercept)", "_cons", terms, fixed = TRUE)))
  cases[[length(cases) + 1]] <<- list(
    id = id, data = "awkward.csv (simulated)", command = command,
    source = paste("R: plm", packageVersion("plm"), "sandwich", packageVersion("sandwich"), "lme4", packageVersion("lme4")),
    coef = named(b), se = if (inherits(m, "merMod")) NULL else named(se),
    stats = lapply(eval(substitute(stats), at), unname), rtol = rtol)
}
all <- c("x1", "x2", "f", "(Intercept)")
# Stata's factor for K parameters in place of those that lm counts.
stata <- function(m, cluster, K) vcovCL(m, cluster, type = "HC0") * (N - 1) / (N - K)
fisher <- function(small, large) anova(small, large)$F[2]
xt <- function(m, K, name = "region") stata(m, s[[name]], K)

case("pooled-time-weights-robust", lm(y ~ x1 + x2 + f + kind + factor(year), s, weights = w), vcovHC(m, "HC1"),
     list(r2 = summary(m)$r.squared, r2_adjusted = summary(m)$adj.r.squared), all)
case("pooled-two-clusters", lm(y ~ x1 + x2 + f, s), vcovCL(m, ~ region + firm, type = "HC1", multi0 = FALSE),
     list(loglik = c(logLik(m))), all)
case("pooled-no-constant", lm(y ~ x1 + x2 - 1, s), stats = list(r2 = summary(m)$r.squared, f = summary(m)$fstatistic[1]))
case("pooled-absorb", lm(y ~ x1 + x2 + factor(firm) + kind, s), vcovCL(m, ~region, type = "HC1"),
     list(r2 = summary(m)$r.squared, df_resid = df.residual(m)))
case("within-absorb-weights", lm(y ~ x1 + x2 + factor(id) + factor(year) + factor(firm), s, weights = w),
     stats = list(df_resid = df.residual(m), r2 = summary(m)$r.squared,
                  f_effects = fisher(lm(y ~ x1 + x2, s, weights = w), m)))
case("within-time-region", lm(y ~ x1 + x2 + factor(id) + factor(year), s), xt(m, 3 + 7),
     list(r2_within = 1 - deviance(m) / deviance(lm(y ~ factor(id), s))))
case("within-cluster-year", lm(y ~ x1 + x2 + factor(id), s), vcovCL(m, ~year, type = "HC1"))
case("within-weights-cluster", lm(y ~ x1 + x2 + factor(id), s, weights = w), xt(m, 3, "id"))
case("lsdv-robust", lm(y ~ x1 + x2 + factor(id), s), vcovHC(m, "HC1"), list(loglik = c(logLik(m))))
case("between-robust", lm(y ~ x1 + x2 + f, aggregate(cbind(y, x1, x2, f) ~ id, s, mean)), vcovHC(m, "HC1"), terms = all)
case("between-region", lm(y ~ x1 + x2 + f, aggregate(cbind(y, x1, x2, f) ~ id + region, s, mean)),
     vcovCL(m, aggregate(y ~ id + region, s, mean)$region, type = "HC1"), terms = all)
case("differences-time-weights", lm(dy ~ dx1 + dx2 + factor(year), d, weights = w), vcovCL(m, ~region, type = "HC1"),
     list(nobs = nobs(m)), c("dx1", "dx2"))
case("random-time", plm(y ~ x1 + x2 + f + factor(year), p, model = "random"), terms = all)
case("random-arellano", plm(y ~ x1 + x2 + f, p, model = "random"), vcovHC(m, type = "HC0"), terms = all)
case("random-nerlove", plm(y ~ x1 + x2, p, model = "random", random.method = "nerlove"))
case("random-ml", lmer(y ~ x1 + x2 + f + factor(year) + (1 | id), s, REML = FALSE),
     stats = list(loglik = c(logLik(m)), sigma_e = sigma(m)), terms = all, rtol = 1e-5)
case("within-iv-time", plm(y ~ x1 + x2 | z1 + z2 + x2, p, effect = "twoways"))
case("within-iv-arellano", plm(y ~ x1 + x2 | z1 + z2 + x2, p), vcovHC(m, type = "HC0"))
case("between-iv", plm(y ~ x1 + x2 + f | z1 + z2 + x2 + f, p, model = "between"), terms = all)
case("within-tests", plm(y ~ x1 + x2, p), stats = list(
  pesaran = suppressWarnings(pcdtest(m))$statistic,
  breusch_pagan = plmtest(y ~ x1 + x2, p, type = "bp")$statistic,
  first_effect = plm::fixef(m)[[1]], first_effect_se = summary(plm::fixef(m))[1, 2]))
write_json(lapply(cases, Filter, f = length), "awkward-r.json", auto_unbox = TRUE, digits = 12, pretty = TRUE)
