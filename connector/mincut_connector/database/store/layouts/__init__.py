"""How each kind of answer is laid out in pages. docs/storage.md describes the same layouts."""
