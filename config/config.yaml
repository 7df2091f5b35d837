# config/README.md describes every key.

# The papers to replicate; none listed means every folder of data/raw.
papers: []

# Seeds every simulation.
seed: 1984

# Files of data that a paper did not publish, for whoever holds them: paper -> data set -> file.
withheld: {}

# Fits of the methods to your own files, to join the workflow and the report: name -> options.
studies: {}
