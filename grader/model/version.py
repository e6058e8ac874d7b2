"""The release number, which results and packs record."""

VERSION = "1.0.0"
