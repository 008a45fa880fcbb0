"""RDKit's MaxMinPicker on a CSV of ids and bit strings: maxmin.py FILE K"""
import json
import sys
import time

from rdkit import DataStructs
from rdkit.SimDivFilters.rdSimDivPickers import MaxMinPicker

from peak import peak_megabytes

with open(sys.argv[1]) as lines:
    next(lines)
    prints = [DataStructs.CreateFromBitString(line.rstrip().split(",")[1]) for line in lines]
began = time.perf_counter()
picks = list(MaxMinPicker().LazyBitVectorPick(prints, len(prints), int(sys.argv[2]), seed=1))
picking = time.perf_counter() - began
picked = [prints[at] for at in picks]
value = min(1 - max(DataStructs.BulkTanimotoSimilarity(one, picked[:at])) for at, one in enumerate(picked) if at)
peak = peak_megabytes()
print(json.dumps({"value": value, "picking": picking, "megabytes": peak}))
