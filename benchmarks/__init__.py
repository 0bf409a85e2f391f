"""Benchmarks, and the seeded inputs that they and the tests use."""
