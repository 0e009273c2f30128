"""Run a job of `stage` in another process, so that a crash in VTK cannot take the result with it."""

import os
import pickle
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any


class NoGraphics(Exception):
    """The other process crashed, hung or gave up."""


def run(job: str, *arguments: Any, timeout: float | None = None) -> Any:
    # The same modules as here, and none from the working folder unless this process would find them too.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    try:
        with TemporaryDirectory(prefix="fembuckle-") as folder:
            answer = Path(folder, "answer")
            subprocess.run(
                [sys.executable, "-P", "-m", f"{__package__}.stage", job, answer],
                input=pickle.dumps(arguments),
                capture_output=True,
                cwd=folder,  # where a core dump goes
                env=environment,
                timeout=timeout,
                check=True,
            )
            return pickle.loads(answer.read_bytes())
    except (OSError, subprocess.SubprocessError) as error:
        raise NoGraphics(getattr(error, "stderr", None) or error) from error
