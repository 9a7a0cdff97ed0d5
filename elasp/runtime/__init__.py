"""Cores, threads, helper processes, the cluster and progress. Nothing else starts a thread or a process."""
