"""Results as self-contained HTML pages, with the templates beside the code."""
