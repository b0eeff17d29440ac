"""What Python works out for the station search of `kernels/stations`."""
