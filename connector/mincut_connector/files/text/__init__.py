"""From a path to text: size limits, decompression, encodings and line ends."""
