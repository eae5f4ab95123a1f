"""The modules of load-hub. They need only psql and Python's standard library."""
