parameters:
  thresholds:
    file: federal_tax.thresholds.csv
    basis: assumed
    source: The Canada Revenue Agency's for 2003 and 2009-2026. Other years, back to 1917, are indexed to prices
  rates:
    file: federal_tax.rates.csv
    basis: assumed
    source: The Canada Revenue Agency's for 2003 and 2009-2026. Other years keep the latest known rates, or the earliest
  basic_amount: {file: federal_tax.basic_amount.csv, basis: assumed, source: &indexed "The Agency's for most years from 2003. Other years are indexed to prices"}
  least_basic_amount: {file: federal_tax.least_basic_amount.csv, basis: assumed, source: *indexed}
  age_amount: {file: federal_tax.age_amount.csv, basis: assumed, source: *indexed}
  age_threshold: {file: federal_tax.age_threshold.csv, basis: assumed, source: &later "The Agency's for 2016-2022. Other years are indexed to prices"}
  employment_amount: {file: federal_tax.employment_amount.csv, basis: assumed, source: *later}
  age_reduction: {value: {<1994: 0, 1994+: 0.15}, basis: assumed, source: "The rate of 2020, in CREEi's SRD. Its start is not checked against the Act"}
  pension_amount: {value: {<1975: 0, 1975-2005: 1000, 2006+: 2000}, basis: assumed, source: The Agency's for 2016-2022. Other years are not checked against the Act}
  child_amount:
    value: {<1988: 1800, 1988-1992: 700, 1993-2006: 0, 2007-2014: 2500, 2015+: 0}
    basis: assumed
    source: &unchecked Not checked against the Act
  credits_from: {value: 1988, basis: assumed, source: *unchecked}
  surtax: {value: {<1986: 0, 1986-1988: 0.03, 1989-1992: 0.05, 1993-1998: 0.03, 1999+: 0}, basis: assumed, source: *unchecked}
  high_surtax: {value: {<1989: 0, 1989-1990: 0.03, 1991-2000: 0.05, 2001+: 0}, basis: assumed, source: *unchecked}
  high_surtax_threshold: {value: 12500, basis: assumed, source: *unchecked}
  abatement: {value: {<1965: 0, 1965+: 0.165}, basis: assumed, source: "The rate of 2020, in CREEi's SRD. Its start is not checked against the Act"}
