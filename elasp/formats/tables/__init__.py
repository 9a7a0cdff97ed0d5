"""Delimited text: tables of assertions, and the small tables that steer a run."""
