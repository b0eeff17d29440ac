"""Edits a browser's parts without end, to be killed at it. Each save is confirmed on a line of output."""

import sys
from functools import cache
from hashlib import shake_128

from tlcore import Problem, Task
from tlcore.analysis.known.project import Project
from tlcore.storage.parts import Parts


@cache
def version(number):
    """It fills many pages of the file, so that much of the time goes on writing."""
    name = shake_128(b"%d" % number).hexdigest(20_000)
    return Project(str(number), Problem([Task("1", 1, name=name)], (), 1 + number, 1, 1))


if __name__ == "__main__":
    parts = Parts(sys.argv[1])
    states = [parts.read(entry.part) for entry in parts.entries()]
    while True:
        saved = states.pop(0)
        project = version(int(saved.project.name) + 1)
        states.append(parts.write(saved, [(project.name, project)]))
        print(saved.part, project.name, flush=True)
