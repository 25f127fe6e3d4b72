"""The record of which versions made a result, without which it cannot be made again exactly."""

import platform
from importlib.metadata import PackageNotFoundError, version

from fatiguekit import __version__

VERSIONS_FILE = "versions.txt"
_LIBRARIES = "contourpy fonttools kiwisolver matplotlib numpy pandas pillow scikit-fem scipy"


def versions_text() -> str:
    """Python, the platform, and the libraries that calculate or draw, as a pip constraints file."""
    lines = [f"# Python {platform.python_version()} on {platform.system()} {platform.machine()}"]
    lines.append(f"fatiguekit=={__version__}")
    for name in _LIBRARIES.split():
        try:
            lines.append(f"{name}=={version(name)}")
        except PackageNotFoundError:
            lines.append(f"# {name} is not installed")
    return "\n".join([*lines, ""])
