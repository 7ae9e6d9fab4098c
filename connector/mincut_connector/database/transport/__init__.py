"""Talking to the server: credentials, transactions, retries, liveness probes and batches."""
