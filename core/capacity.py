from rostverk.core.capacities import capacity as capacity
