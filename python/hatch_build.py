"""Puts the jar into the package, and builds it with Maven unless it is there."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        checkout = Path(self.root).parent
        # A source archive holds the jar, and an editable install uses the checkout's.
        if version == "editable" or Path(self.root, "changebound/changebound.jar").exists():
            return
        maven = shutil.which("mvn")
        if maven is None or not (checkout / "pom.xml").exists():
            raise SystemExit(
                "error: building changebound needs its whole repository, JDK 17 and Maven. "
                "Install those, or install from a wheel, which needs only Java 17."
            )
        folder = f"-Dbuild.folder={self._scratch.name}"
        built = subprocess.run([maven, "-B", "-q", "-Dquick", folder, "package"], cwd=checkout)
        if built.returncode != 0:
            raise SystemExit("error: Maven could not build the jar. It needs JDK 17 or newer.")
        jar = Path(self._scratch.name, "changebound.jar")
        for file in jar, checkout / "LICENSE", checkout / "NOTICE":
            build_data["force_include"][str(file)] = f"changebound/{file.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
