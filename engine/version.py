"""The versions that every plan records."""

ENGINE_VERSION = "1.1.0"
FORMAT_VERSION = 3
