"""The mixed-integer models, on python-mip and CBC."""
