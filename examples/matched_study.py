"""An observational study on made-up data: does a drug lower blood pressure?

It does, by 5. But the old and the ill take it more often, so a plain comparison says that it harms.
Give a folder to get the table, the matched rows, the page, the Love plot and the proof as files.
"""

import csv
import sys
from pathlib import Path

import numpy as np

import oddcut

rng, size = np.random.default_rng(1), 2000
age = np.rint(rng.normal(55, 12, size))
bmi = np.round(rng.normal(26 + 0.03 * (age - 55), 4), 1)
smoker = rng.random(size) < 0.25
diabetes = rng.random(size) < 0.1 + 0.01 * (bmi - 22).clip(0)
visits = rng.poisson(2 + 2 * diabetes)
region = rng.choice(["north", "south", "coast"], size)
risk = 0.05 * (age - 55) + 0.1 * (bmi - 26) + 0.6 * smoker + 0.7 * diabetes + 0.1 * visits
drug = rng.random(size) < 1 / (1 + np.exp(2.6 - risk - 0.5 * (region == "coast")))
pressure = np.round(rng.normal(130 + 12 * risk - 5 * drug, 4))

covariates = {"age": age, "bmi": bmi, "smoker": smoker, "diabetes": diabetes}
covariates |= {"visits": visits, "region": region}
subjects = {"drug": drug, **covariates, "pressure": pressure}  # or a pandas or Polars frame

study = oddcut.match(subjects, treat="drug", covariates=list(covariates), balance=0.02)
effect = np.mean([pressure[treated] - pressure[control] for treated, control in study.pairs])
print(study)
print(f"unmatched {pressure[drug].mean() - pressure[~drug].mean():+.1f}, matched {effect:+.1f}")

if __name__ == "__main__" and sys.argv[1:]:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "subjects.csv", "w", newline="") as file:
        csv.writer(file).writerows([list(subjects), *zip(*subjects.values())])
    study.write_csv(folder / "matched.csv")
    study.write_report(folder / "balance.html")
    study.love_plot(folder / "love.svg")
    study.write_certificate(folder / "proof.json")
