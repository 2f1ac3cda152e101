"""Run a command, and print the most resident bytes that any process of it had. `peak.py COMMAND...`

A process starts with its parent's peak, so the benchmark starts each command through this small one.
"""

import resource
import subprocess
import sys

if __name__ == "__main__":
    status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(peak if sys.platform == "darwin" else 1024 * peak)
    sys.exit(status)
