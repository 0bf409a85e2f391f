"""Least repairs are seldom unique. These find the others, what they share, and a central one."""
