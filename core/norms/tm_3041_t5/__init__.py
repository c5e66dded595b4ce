"""3041тм-т5: Energosetproekt's guide to driven piles under power-line towers and switchyards."""
