"""A small layer over highspy, for hand-written models with sparse rows."""
import json

import highspy
import numpy as np

from peak import peak_megabytes

INF = highspy.kHighsInf


class Model:
    def __init__(self):
        self.costs, self.lowers, self.uppers, self.whole, self.rows = [], [], [], [], []

    def variables(self, costs, upper=1, whole=False, lower=0):
        first, count = len(self.costs), len(costs)
        self.costs += list(costs)
        self.lowers += [lower] * count
        self.uppers += list(np.broadcast_to(upper, count))
        self.whole += [int(whole)] * count
        return np.arange(first, first + count)

    def row(self, least, most, *terms):
        """Each term is some variables and their coefficients."""
        columns = [np.atleast_1d(own) for own, _ in terms]
        values = [np.broadcast_to(factors, own.shape) for own, (_, factors) in zip(columns, terms)]
        self.rows.append((least, most, np.concatenate(columns), np.concatenate(values)))

    def solve(self, sense, seconds):
        """Gives the value, the bound, whether that proves it, and the variables."""
        highs = highspy.Highs()
        for name, value in dict(output_flag=False, mip_rel_gap=0, mip_abs_gap=0, time_limit=float(seconds)).items():
            highs.setOptionValue(name, value)
        count = len(self.costs)
        highs.addVars(count, np.array(self.lowers, float), np.array(self.uppers, float))
        highs.changeColsCost(count, np.arange(count), -sense * np.array(self.costs, float))
        highs.changeColsIntegrality(count, np.arange(count), np.array(self.whole, np.uint8))
        least, most, columns, values = zip(*self.rows)
        starts = np.cumsum([0] + [len(own) for own in columns])
        highs.addRows(len(least), np.array(least, float), np.array(most, float), starts[-1], starts[:-1],
                      np.concatenate(columns), np.concatenate(values).astype(float))
        highs.run()
        info = highs.getInfo()
        optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return -sense * info.objective_function_value, -sense * info.mip_dual_bound, optimal, np.array(highs.getSolution().col_value)


def report(value, bound, optimal, *_):
    finite = [number if np.isfinite(number) else None for number in (value, bound)]
    print(json.dumps({"value": finite[0], "bound": finite[1], "optimal": optimal, "megabytes": peak_megabytes()}))
