"""The runner. `--emit=run` packs these modules and a chip's program into one file."""
