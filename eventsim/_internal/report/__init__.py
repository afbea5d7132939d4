"""What people look at: the report, the biography browser, and figures for notebooks."""
