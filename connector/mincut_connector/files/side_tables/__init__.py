"""Tables that go with a network: candidate links, and schedules of planned works."""
