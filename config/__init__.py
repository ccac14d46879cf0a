"""The default study and the study file's JSON Schema."""
