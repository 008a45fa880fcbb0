"""FasterPAM on the rows of a .npy file: medians.py FILE K"""
import json
import sys

import kmedoids
import numpy as np
from scipy.spatial.distance import cdist

from peak import peak_megabytes

points = np.load(sys.argv[1])
result = kmedoids.fasterpam(cdist(points, points), int(sys.argv[2]), random_state=0)
print(json.dumps({"value": float(result.loss), "megabytes": peak_megabytes()}))
