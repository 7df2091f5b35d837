"""DuMouchel (1984): surcharges and credits for Massachusetts drivers."""
