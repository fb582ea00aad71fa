"""The parts of the second checker. Read them in this order: intervals, forms, kernels, minors, proof, series, premises,
sums, claims. Each uses only those before it."""
