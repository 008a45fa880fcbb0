"""The peak resident size of this process."""
import re
import resource
from pathlib import Path


def peak_megabytes():
    # On Linux, ru_maxrss starts at the size of the process that started this one.
    status = Path("/proc/self/status")
    if status.exists():
        return int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
