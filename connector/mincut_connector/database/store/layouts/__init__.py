"""How each kind of answer is laid out in pages. See docs/contributors/storage.md."""
