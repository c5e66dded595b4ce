"""Settlement methods that the norms share."""
