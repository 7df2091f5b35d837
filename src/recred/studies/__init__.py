"""A method run on a user's file or on a simulated portfolio."""
