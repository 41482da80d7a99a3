"""From a planner's list to a plan, and from a plan to paper."""
