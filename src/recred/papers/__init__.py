"""One package for each paper, whose `book` holds its recipes, claim checks and figures."""
