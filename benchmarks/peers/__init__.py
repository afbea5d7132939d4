"""RiskPaths in other tools. A peer's time counts only if its answers are eventsim's."""
