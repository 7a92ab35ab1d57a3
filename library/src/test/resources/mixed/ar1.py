"""Prints statsmodels' GEE with an AR(1) working correlation on the unbalanced abdata."""

from pathlib import Path

import pandas as pd
import statsmodels
import statsmodels.api as sm

DATASETS = Path(__file__).parents[3] / "main/resources/io/panelkit/datasets"


def main() -> None:
    data = pd.read_csv(DATASETS / "abdata.csv.gz")
    structure = sm.cov_struct.Autoregressive(grid=True)
    model = sm.GEE.from_formula("w ~ k + ys", "firm", data, cov_struct=structure)
    fit = model.fit(maxiter=500, ctol=1e-10)
    print(statsmodels.__version__, structure.dep_params, fit.params.to_dict(), fit.bse.to_dict())


if __name__ == "__main__":
    main()
