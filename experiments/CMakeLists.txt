# The papers' experiments, which the command links.
