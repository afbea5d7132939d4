"""A solver for finite life-cycle problems. It knows nothing of the engines."""
