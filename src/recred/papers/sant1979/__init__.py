"""Sant (1979): additive and multiplicative tariffs for Massachusetts motor insurance."""
