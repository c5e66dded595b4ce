"""What the engineer states: norm, soil, pile types and loads."""
