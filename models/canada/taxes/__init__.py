"""Income taxes, tax credits, child benefits, Employment Insurance and parental benefits."""
