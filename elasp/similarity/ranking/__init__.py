"""What every measure needs to pick and order the best individuals."""
