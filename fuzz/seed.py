"""Usage: seed.py MFDC FOLDER. Cuts the tests and examples into a corpus for each fuzz target."""

import hashlib
import pathlib
import random
import re
import subprocess
import sys
from collections.abc import Iterator

ROOT = pathlib.Path(__file__).resolve().parent.parent
TARGETS = {".mfd": "mfd", ".mint": "mint", ".json": "json", ".columba": "columba", ".txt": "columba", ".csv": "csv",
           ".rules": "rules", ".uf": "mint"}


def seeds(path: pathlib.Path) -> Iterator[tuple[str, str]]:
    """Each target with a text for it."""
    whole, *parts = re.split(r"^#--- (\S+)\n", path.read_text(encoding="utf-8", errors="replace"), flags=re.MULTILINE)
    for name, text in [(path.name, whole), *zip(parts[::2], parts[1::2])]:
        if target := TARGETS.get(pathlib.Path(name).suffix):
            yield from ((target, re.sub(r"#.*", "", piece)) for piece in text.split("# -----"))
    yield from (("mfd", f"assay t {{ input a, b;\n{line}\n}}")
                for line in re.findall(r"^[-+] (\S.*)", whole, re.MULTILINE))
    yield from (("mint", f"DEVICE d\nLAYER FLOW\nPORT a, b, e;\n{flow}\nEND LAYER\n")
                for flow in re.findall(r"^RUN: one '([^']*)'", whole, re.MULTILINE))
    yield from (("pipeline", passes) for passes in re.findall(r"--passes='?([^' \n]+)", whole))


def mutant(text: str) -> str:
    """The text with one word or sign dropped, or put in the place of another. It is the same on every run."""
    rng, tokens = random.Random(text), re.findall(r"\s*(?:\w+|\S)", text)
    if tokens:
        tokens[rng.randrange(len(tokens))] = rng.choice(["", rng.choice(tokens)])
    return "".join(tokens)


def main() -> None:
    mfdc, corpus = sys.argv[1], pathlib.Path(sys.argv[2])
    for folder in ("test", "examples", "rules", "parts", "procedures"):
        for path in filter(pathlib.Path.is_file, (ROOT / folder).rglob("*")):
            for target, text in seeds(path):
                (corpus / target).mkdir(parents=True, exist_ok=True)
                for seed in (text, mutant(text)):
                    (corpus / target / hashlib.sha1(seed.encode()).hexdigest()).write_text(seed, encoding="utf-8")
    for path in (ROOT / "test/Inputs").iterdir():
        subprocess.run([mfdc, path, "--emit=ir", "-o", corpus / "ir"], capture_output=True, check=False)


if __name__ == "__main__":
    main()
