"""Kills one worker when its parent is gone, however the parent ended.

A worker cannot watch for that itself while DIDPPy holds its interpreter lock.
"""

import os
import signal
import sys

if __name__ == "__main__":
    sys.stdin.buffer.read()
    os.kill(int(sys.argv[1]), signal.SIGTERM)
