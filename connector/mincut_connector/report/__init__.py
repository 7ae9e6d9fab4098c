"""A network's resilience as one HTML file that works offline."""

from mincut_connector.report.document import write_report

__all__ = ["write_report"]
