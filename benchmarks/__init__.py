"""Speed and memory, against peers and against itself. docs/performance.md has the results."""
