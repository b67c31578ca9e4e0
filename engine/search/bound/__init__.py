"""What no schedule can beat. Each bound leaves rules out, so it holds whatever rules a shop has."""
