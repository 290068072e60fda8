"""Design files in; tables, cards and pictures out."""
