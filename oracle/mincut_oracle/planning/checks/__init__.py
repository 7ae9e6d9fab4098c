"""What ranks the parts of a network, and what checks it against outages, scenarios and schedules."""
