"""The measured tables of the manual; see docs/reference/performance.md."""
