"""The exact search on DIDPPy, and the local search for large lines."""
