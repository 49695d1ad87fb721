"""Runs a command, and prints its wall time and its peak resident memory."""

import resource
import subprocess
import sys
import time

started = time.monotonic()
status = subprocess.run(sys.argv[1:], check=False).returncode
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
print(f"{time.monotonic() - started:.1f} s, {peak:.0f} MiB")
sys.exit(status)
