"""How the wheel is built: by hatchling, with the kernels compiled into it. An editable install compiles nothing."""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

from hatchling import build
from hatchling.build import *  # noqa: F403  pip looks for every step of a build in this module.
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_COMPILE = """
import sys
from pathlib import Path
from engine.kernels.compiler import compile_for_wheel

compile_for_wheel(Path(sys.argv[1]))
"""


def get_requires_for_build_wheel(config_settings: dict[str, Any] | None = None) -> list[str]:
    """Compiling imports engine, so the build needs the packages that engine needs."""
    project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [*build.get_requires_for_build_wheel(config_settings), *project["dependencies"]]


class CompileKernels(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """If the compiler fails, the wheel is built all the same, and engine compiles the kernels on demand."""
        self._folder = tempfile.mkdtemp(prefix="engine-kernels-")
        if version == "editable":
            return
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
        if subprocess.call([sys.executable, "-c", _COMPILE, self._folder], cwd=self.root, env=environment):
            self.app.display_warning("Not all kernels were compiled. engine will compile the others on demand.")
        build_data["force_include"][self._folder] = "engine/kernels/compiled"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
