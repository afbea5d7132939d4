"""Setting tables beside their targets, and moving parameters to close the gap."""
