"""The inner loops. They allocate nothing, and run as plain Python or compiled by numba."""
