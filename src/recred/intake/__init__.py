"""Users' files into clean frames."""
