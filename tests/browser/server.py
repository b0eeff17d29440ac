"""The real dashboard in its own process."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

APP = Path(__file__).parents[2] / "app.py"


class Server:
    def __init__(self, folder, port=0, command=(sys.executable, "-m", "streamlit", "run", str(APP))):
        self.folder, self.command = folder, command
        with socket.create_server(("127.0.0.1", port)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://localhost:{self.port}"

    def start(self):
        environment = os.environ | {"TLCORE_DATA_DIR": str(self.folder / "data")}
        log = self.folder / "server.log"
        with log.open("ab") as output:
            self.process = subprocess.Popen(
                [*self.command, "--server.headless=true", f"--server.port={self.port}"],
                cwd=self.folder,
                env=environment,
                stdout=output,
                stderr=output,
            )
        deadline = time.monotonic() + 120
        while not self._listening():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.stop()
                raise RuntimeError(f"The server did not start:\n{log.read_text(errors='replace')}")
            time.sleep(0.02)
        return self

    def stop(self):
        self.process.kill()
        self.process.wait()

    def _listening(self):
        try:
            socket.create_connection(("localhost", self.port), timeout=1).close()
        except OSError:
            return False
        return True
