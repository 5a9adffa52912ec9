"""What things cost: plans, editions, rate sets and market figures."""
