"""Child processes for the engines, so that native code can neither hang nor crash its caller."""
