"""Users' files to checked objects: one module a format, over one tolerant table reader."""
