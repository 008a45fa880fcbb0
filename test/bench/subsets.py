"""abess on a CSV whose last column is the target, and the R² of least squares on its picks: subsets.py FILE K"""
import json
import sys

import numpy as np
from abess import LinearRegression

from peak import peak_megabytes

table = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
x, y = table[:, :-1], table[:, -1]
picks = np.flatnonzero(LinearRegression(support_size=int(sys.argv[2])).fit(x, y).coef_)
design = np.column_stack([np.ones(len(y)), x[:, picks]])
residuals = y - design @ np.linalg.lstsq(design, y, rcond=None)[0]
print(json.dumps({"value": 1 - residuals.var() / y.var(), "megabytes": peak_megabytes()}))
