"""The stages of the workflow, and the project folder that they work in."""
