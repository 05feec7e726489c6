import os
import shutil
import subprocess

import lit.formats

config = globals()["config"]  # lit defines it.
here = os.path.dirname(__file__)

config.name = "mfdc"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".mfd", ".test"]
config.excludes = ["Inputs", "tools", "unit"]
config.test_source_root = here
config.environment["PATH"] = os.pathsep.join(config.tool_dirs + [os.environ["PATH"]])
config.environment["PYTHONDONTWRITEBYTECODE"] = "1"
config.environment["MFDC_UPDATE_GOLDEN"] = os.environ.get("MFDC_UPDATE_GOLDEN", "")
# Tests that build against mfdc need the compiler and libraries that scripts/use-conda names.
for name in ("CC", "CXX", "CMAKE_PREFIX_PATH", "CONDA_PREFIX", "LDFLAGS", "PKG_CONFIG", "PKG_CONFIG_PATH"):
    if name in os.environ:
        config.environment[name] = os.environ[name]
config.substitutions += [
    ("%golden", "%python %helpers/golden.py %s"),
    ("%python", config.python),
    ("%build", config.build_dir),
    ("%inputs", os.path.join(here, "Inputs")),
    ("%helpers", os.path.join(here, "tools")),
    ("%root", os.path.dirname(here)),
    ("%diagnose", "mfdc-opt --split-input-file --verify-diagnostics"),
]
# conda-forge has neither KLayout nor Chromium.
if shutil.which("klayout"):
    config.available_features.add("klayout")
selenium = subprocess.run([config.python, "-c", "import selenium"], capture_output=True, check=False)
if selenium.returncode == 0 and shutil.which("chromedriver"):
    config.available_features.add("chromedriver")
