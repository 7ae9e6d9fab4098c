"""A network's resilience as one HTML file that works offline."""

from mincut_connector.report.document import Report, write_report

__all__ = ["Report", "write_report"]
