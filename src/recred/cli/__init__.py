"""The recred command."""
