import os
import shutil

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
config.substitutions += [
    ("%golden", "%python %helpers/golden.py %s"),
    ("%python", config.python),
    ("%build", config.build_dir),
    ("%inputs", os.path.join(here, "Inputs")),
    ("%helpers", os.path.join(here, "tools")),
    ("%root", os.path.dirname(here)),
    ("%diagnose", "mfdc-opt --split-input-file --verify-diagnostics"),
]
# conda-forge has neither.
config.available_features.update(filter(shutil.which, ["klayout", "chromedriver"]))
