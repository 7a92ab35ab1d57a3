"""Records what linearmodels and pyfixest make of the panel that static.R simulates.

Run from library/src/test/resources/reference. It writes awkward-python.json.
"""

import json
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
import pyfixest as pf
from linearmodels import IV2SLS, IVGMM, PanelOLS

data = pd.read_csv("awkward.csv").dropna().sort_values(["id", "year"])
cases: list[dict[str, Any]] = []


def record(name: str, package: str, command: str, coef: Any, se: Any, **stats: float) -> None:
    terms = ["x1", "x2"]
    cases.append(
        {
            "id": name,
            "data": "awkward.csv (simulated)",
            "command": command,
            "source": f"{package} {version(package)}",
            "coef": {term: float(coef[term]) for term in terms},
            "se": {term: float(se[term]) for term in terms},
            "stats": {key: float(value) for key, value in stats.items()},
            "rtol": 1e-7,
        }
    )


formula = "y ~ 1 + x2 + f + [x1 ~ z1 + z2]"
for name, options in {
    "pooled-iv-weights-robust": {"cov_type": "robust"},
    "pooled-iv-weights-region": {"cov_type": "clustered", "clusters": pd.factorize(data.region)[0]},
}.items():
    fit = IV2SLS.from_formula(formula, data, weights=data.w).fit(debiased=True, **options)
    weight = {"weight_type" if key == "cov_type" else key: value for key, value in options.items()}
    gmm = IVGMM.from_formula(formula, data, weights=data.w, **weight).fit(iter_limit=2)
    command = f"IV2SLS({formula}, weights=w).fit({options['cov_type']}, debiased); IVGMM's j_stat"
    record(name, "linearmodels", command, fit.params, fit.std_errors, hansen=gmm.j_stat.stat)

for name, model, cluster in [
    ("within-absorb-cluster", "y ~ x1 + x2 | id + kind", "id"),
    ("within-time-cluster-year", "y ~ x1 + x2 | id + year", "year"),
    ("within-iv-absorb-cluster", "y ~ x2 | id + kind | x1 ~ z1 + z2", "region"),
]:
    fit = pf.feols(model, data, vcov={"CRV1": cluster}, fixef_rm="none")
    record(name, "pyfixest", f"feols({model}, CRV1 by {cluster})", fit.coef(), fit.se())

# linearmodels takes lags over the periods that occur, so the absent year 2006 is avoided.
early = data[data.year <= 2005].set_index(["id", "year"])
fit = PanelOLS.from_formula("y ~ x1 + x2 + EntityEffects", early, weights=early.w).fit(
    cov_type="kernel", bandwidth=2, debiased=False, auto_df=False, count_effects=False
)
command = "PanelOLS(EntityEffects, weights=w, year <= 2005).fit(kernel, bandwidth=2)"
record("within-weights-driscoll-kraay", "linearmodels", command, fit.params, fit.std_errors)

Path("awkward-python.json").write_text(json.dumps(cases, indent=2) + "\n", encoding="utf-8")
