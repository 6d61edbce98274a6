"""What run.py runs. None of it is part of the library."""
