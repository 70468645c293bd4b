# The gpyr command. It sees the public headers alone.
