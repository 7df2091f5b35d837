"""Experience rating of drivers by points (DuMouchel 1984)."""
