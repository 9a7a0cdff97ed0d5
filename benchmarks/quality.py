def diagnoses(): pass
