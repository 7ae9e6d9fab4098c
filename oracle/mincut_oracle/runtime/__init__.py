"""How long work runs: threads, executors, chunks and their budget. Also atomic writes and array helpers."""
