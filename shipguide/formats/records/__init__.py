"""Measured and simulated records: roll, roll decay, capsizes and evacuation."""
