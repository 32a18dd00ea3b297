"""Many files: walking, dispatching, the result store and its exports. Knows no radio."""
