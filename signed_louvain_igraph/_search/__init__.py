"""The level loop, its two engines and the compiled kernels. All input is already validated."""
