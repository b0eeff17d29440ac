"""The real dashboard in its own process."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

APP = Path(__file__).parents[2] / "app.py"
LINK = re.compile(r"(http://localhost:(\d+))/\?key=\w{32}")  # the owner's


class Server:
    def __init__(self, folder, port=0, command=(sys.executable, "-m", "streamlit", "run", str(APP))):
        self.folder, self.command = folder, command
        self.port = port  # 0 leaves the choice to the first start, so that servers side by side never collide

    def start(self):
        environment = os.environ | {"TLCORE_DATA_DIR": str(self.folder / "data")}
        log = self.folder / f"server-{id(self)}.log"
        with log.open("wb") as output:
            self.process = subprocess.Popen(
                [*self.command, "--server.headless=true", f"--server.port={self.port}"],
                cwd=self.folder,
                env=environment,
                stdout=output,
                stderr=output,
            )
        deadline = time.monotonic() + 120
        while not (link := LINK.search(log.read_text(errors="replace"))):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.stop()
                raise RuntimeError(f"The server did not start:\n{log.read_text(errors='replace')}")
            time.sleep(0.02)
        self.link, self.url, self.port = link[0], link[1], int(link[2])
        return self

    def stop(self):
        self.process.kill()
        self.process.wait()
