"""Which figures belong to which calculation. The entry is `auditor.bind.binder.bind`."""
