"""The Python side of mfdc."""
