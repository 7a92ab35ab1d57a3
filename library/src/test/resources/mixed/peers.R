# Records what nlme, lme4, geepack and plm find on the bundled data. Writes peers.json.
suppressMessages({
  library(nlme)
  library(lme4)
  library(geepack)
  library(plm)
})
bundled <- function(name) {
  read.csv(file.path("../../../main/resources/io/panelkit/datasets", paste0(name, ".csv.gz")))
}
psid <- bundled("psid")
abdata <- bundled("abdata")
cigar <- bundled("cigar")
gapped <- subset(psid, (id * 3 + t * t) %% 7 > 0 & (id %% 50 > 0 | t == 2))

named <- function(x) as.list(setNames(as.numeric(x), sub("(Intercept)", "_cons", names(x), fixed = TRUE)))
case <- function(id, data, package, rtol, coef, covariance, stats) {
  list(
    id = id, data = data, source = paste(package, packageVersion(package)), rtol = rtol,
    coef = named(coef), se = named(setNames(sqrt(diag(as.matrix(covariance))), names(coef))),
    stats = stats
  )
}

structured <- function(id, structure, method) {
  fit <- lme(n ~ w + k, abdata, list(firm = structure(~ w + k)), method = method,
             control = lmeControl(msTol = 1e-12, tolerance = 1e-10, niterEM = 200))
  v <- getVarCov(fit)
  stats <- list(loglik = c(logLik(fit)), aic = AIC(fit), "firm:sd(k)" = sqrt(v[3, 3]),
                "firm:sd(_cons)" = sqrt(v[1, 1]), "sd(residual)" = fit$sigma)
  if (v[1, 2] != 0) stats[["firm:corr(w,k)"]] <- v[2, 3] / v[3, 3]
  case(id, "abdata", "nlme", 1e-4, fixef(fit), vcov(fit), stats)
}

# Beside the estimates: the second group's predicted effects at each level, and their errors.
predicted <- function(id, formula, reml) {
  fit <- lmer(formula, abdata, reml, lmerControl("bobyqa", optCtrl = list(rhoend = 1e-10)))
  stats <- list(loglik = c(logLik(fit)), aic = AIC(fit), bic = BIC(fit),
                residual = residuals(fit)[[10]], fitted = fitted(fit)[[10]])
  effects <- as.data.frame(ranef(fit))
  for (level in unique(effects$grpvar)) {
    rows <- effects[effects$grpvar == level & effects$grp == rownames(ranef(fit)[[level]])[2], ]
    key <- paste(level, rows$grp, sub("(Intercept)", "_cons", rows$term, fixed = TRUE))
    stats[paste("effect", key)] <- rows$condval
    stats[paste("se", key)] <- rows$condsd
  }
  case(id, "abdata", "lme4", 1e-4, fixef(fit), vcov(fit), stats)
}

tight <- geese.control(epsilon = 1e-12, maxit = 500)
gee <- function(id, fit, stats) {
  stats$scale <- fit$geese$gamma[[1]]
  stats[paste("model", names(named(coef(fit))))] <- sqrt(diag(fit$geese$vbeta.naiv))
  case(id, "psid", "geepack", 1e-6, coef(fit), fit$geese$vbeta, stats)
}
hours <- wks ~ exp + union + ed
ar1 <- geeglm(hours, data = gapped, id = id, waves = t, corstr = "ar1", control = tight)
exchangeable <- geeglm(hours, data = gapped, id = id, corstr = "exchangeable", control = tight)
# One indicator for each pair of periods, so that pairs are matched by period and not by position.
periods <- apply(combn(7, 2), 2, paste, collapse = ",")
pairs <- unlist(lapply(split(gapped$t, gapped$id), function(t) {
  if (length(t) > 1) apply(combn(t, 2), 2, paste, collapse = ",")
}))
unstructured <- geeglm(hours, data = gapped, id = id, corstr = "userdefined",
                       zcor = 1 * outer(pairs, periods, "=="), control = tight)

swamy <- pvcm(lnC ~ lnP + lnY, cigar, model = "random", index = c("state", "year"))

# Stata's rule, its constancy test and its predictors, written out from the units' regressions.
units <- lapply(split(cigar, cigar$state), function(d) lm(lnC ~ lnP + lnY, d))
sigma <- cov(t(sapply(units, coef)))
pooled <- function(weight) {
  v <- solve(Reduce(`+`, lapply(units, weight)))
  list(v = v, b = drop(v %*% Reduce(`+`, lapply(units, function(u) weight(u) %*% coef(u)))))
}
mean <- pooled(function(u) solve(sigma + vcov(u)))
common <- pooled(function(u) solve(vcov(u)))$b
first <- units[[1]]
a <- solve(solve(sigma) + solve(vcov(first))) %*% solve(sigma)
own <- diag(3) - a
written <- list(
  constancy = sum(sapply(units, function(u) mahalanobis(coef(u), common, vcov(u)))),
  predictor = (a %*% mean$b + own %*% coef(first))[2],
  predictor_se = sqrt((mean$v + own %*% (vcov(first) - mean$v) %*% t(own))[2, 2])
)

jsonlite::write_json(list(
  structured("exchangeable", pdCompSymm, "ML"),
  structured("identity", pdIdent, "REML"),
  predicted("effects-slopes", n ~ w + k + (k | firm), FALSE),
  predicted("effects-nested", n ~ w + k + (k | firm) + (w | sector), TRUE),
  predicted("effects-crossed", n ~ w + k + (k | firm) + (1 | sector) + (1 | year), FALSE),
  gee("gee-exchangeable", exchangeable, list(alpha = exchangeable$geese$alpha[[1]])),
  gee("gee-ar1", ar1, list(alpha = ar1$geese$alpha[[1]])),
  gee("gee-unstructured", unstructured,
      as.list(setNames(unstructured$geese$alpha, paste0("corr(", periods, ")")))),
  case("swamy-plm", "cigar", "plm", 1e-8, coef(swamy), vcov(swamy),
       list("state:sd(lnP)" = sqrt(swamy$Delta[2, 2]))),
  case("swamy-stata", "cigar", "base", 1e-8, mean$b, mean$v, written)
), "peers.json", auto_unbox = TRUE, digits = NA, pretty = TRUE)
