"""The bounded search over senses and laws for one group."""
