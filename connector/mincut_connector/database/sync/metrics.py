"""A sync's outcome as a text file, for the textfile collector of Prometheus's node exporter."""

import time
from pathlib import Path

from prometheus_client import CollectorRegistry, Gauge, write_to_textfile
from prometheus_client.parser import text_string_to_metric_families

from mincut_connector.database.sync.results import KINDS, SyncResult

_GAUGES = {
    "mincut_sync_success": "1 if the last round succeeded, else 0.",
    "mincut_sync_last_run_timestamp_seconds": "When the last round ended.",
    "mincut_sync_last_success_timestamp_seconds": "When a round last succeeded.",
    "mincut_sync_duration_seconds": "How long the last successful round took.",
    "mincut_sync_built": "1 if the last successful round built the index, 0 if it was unchanged.",
    "mincut_sync_unsteady": "1 if no two reads of the graph agreed in the last successful round.",
    "mincut_sync_moved_on": "1 if the graph changed while the last successful round built and wrote.",
    "mincut_sync_elements_written": "Nodes and relationships that the last successful round wrote on.",
    "mincut_index_outages": "1 if the index has outages, else 0.",
    "mincut_index_nodes": "Nodes in the index.",
    "mincut_index_links": "Links in the index.",
    "mincut_index_left_out": "Relationships left out for an end outside the selection.",
    **{
        f"mincut_sync_nodes_{kind}": f"Nodes reported as {kind} by the last successful round."
        for kind in KINDS
    },
}


def write_metrics(path: Path, index: str, result: SyncResult | None) -> None:
    """Write the outcome of a round, where no ``result`` means that it failed.

    After a failure the other figures stay, so that an alert can watch their age.
    """
    values = _read(path, index)
    values["mincut_sync_success"] = float(result is not None)
    values["mincut_sync_last_run_timestamp_seconds"] = time.time()
    if result:
        values |= {
            "mincut_sync_last_success_timestamp_seconds": time.time(),
            "mincut_sync_duration_seconds": result.seconds,
            "mincut_sync_built": result.built,
            "mincut_sync_unsteady": result.unsteady,
            "mincut_sync_moved_on": result.moved_on,
            "mincut_sync_elements_written": result.written,
            "mincut_index_outages": result.no_outages is None,
            "mincut_index_nodes": result.nodes,
            "mincut_index_links": result.links,
            "mincut_index_left_out": result.left_out,
            **{f"mincut_sync_nodes_{kind}": len(result.of_kind(kind)) for kind in KINDS},
        }
    registry = CollectorRegistry()
    for name, meaning in _GAUGES.items():
        if name in values:
            Gauge(name, meaning, ["index"], registry=registry).labels(index).set(values[name])
    write_to_textfile(str(path), registry)


def _read(path: Path, index: str) -> dict[str, float]:
    """Return the figures of this index that the file has now."""
    try:
        families = list(text_string_to_metric_families(path.read_text(encoding="utf-8")))
    except (OSError, ValueError):
        return {}
    samples = [sample for family in families for sample in family.samples]
    return {sample.name: sample.value for sample in samples if sample.labels.get("index") == index}
