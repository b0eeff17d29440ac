"""Child processes for the engines: CBC cannot be interrupted, and DIDPPy holds the interpreter lock."""
