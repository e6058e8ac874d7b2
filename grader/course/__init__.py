"""What an instructor sets: the assignment file, each student's numbers, and the rulings file."""
