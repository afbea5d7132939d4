parameters:
  began: {value: 1970, basis: observed, source: The overview of LifePaths}
  claim_rate: {value: 1.5, basis: assumed, source: "Eight months on average, with the waiting period"}
  recent_years: {value: 6, basis: assumed, source: &today "Today's rule, applied to every year and to both plans"}
  years_needed: {value: 4, basis: assumed, source: *today}
  least_years: {value: 4, basis: assumed, source: Not checked against the Act}
  share: {value: 0.75, basis: observed, source: "The Canada Pension Plan, section 56"}
  flat_amount:
    file: cpp_disability.flat_amount.csv
    basis: assumed
    source: The Government of Canada's maximum new benefits to 2018. Later years are indexed to prices
