"""The runner. `--emit=run` joins these modules and a chip's program into one file."""
