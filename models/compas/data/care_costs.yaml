parameters:
  quartic: {file: care_costs.quartic.csv, basis: observed, source: "Boisclair and others (2019), tables 8.5 and 8.6"}
  most: {value: {generalist: 100, specialist: 100, hospital: 365}, basis: assumed, source: A quartic means little far beyond its data}
  hospital_extra: {file: care_costs.hospital_extra.csv, basis: observed, source: "Boisclair and others (2019), table 8.5"}
  scaling: {value: {generalist: 2.4, specialist: 7.9, hospital: 1.6}, basis: observed, source: &paper Boisclair and others (2019)}
  alignment: {file: calibrated/care_costs.alignment.csv, basis: calibrated, source: Aligned to Quebec's public spending}
  facility: {value: 42_784, basis: observed, source: *paper}
  home_care: {value: 25, basis: observed, source: *paper}

targets:
  quebec_spending:
    {table: quebec_spending, measure: spending, file: targets/quebec_spending.csv, tolerance: 2%,
     aligns: care_costs.alignment, source: "Quebec's public spending in 2012, in Boisclair and others (2019)"}
