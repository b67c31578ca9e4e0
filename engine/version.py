"""The versions that every plan records."""

ENGINE_VERSION = "1.2.0"
FORMAT_VERSION = 3
