"""The figures of the validation programs."""
