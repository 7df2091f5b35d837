# The fits that `studies` in config.yaml asks for.
