"""One function a task, from files to reports."""
